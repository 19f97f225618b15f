import type { ComponentProps } from 'react';

const PATHS = {
  play: 'M4 2.5v11l9-5.5z',
  pause: 'M4 3h3v10H4zM9 3h3v10H9z',
  step: 'M3 3v10l7.5-5zM11 3h2v10h-2z',
  reset: 'M13 3v10L5.5 8zM3 3h2v10H3z',
  close: 'M3.5 4.6l1.1-1.1L8 6.9l3.4-3.4 1.1 1.1L9.1 8l3.4 3.4-1.1 1.1L8 9.1l-3.4 3.4-1.1-1.1L6.9 8z',
  enlarge: 'M9 2h5v5h-1.4V4.4L9.5 7.5l-1-1 3.1-3.1H9zM7 14H2V9h1.4v2.6l3.1-3.1 1 1-3.1 3.1H7z',
  more: 'M3 6.5a1.5 1.5 0 1 0 .01 0zM8 6.5a1.5 1.5 0 1 0 .01 0zM13 6.5a1.5 1.5 0 1 0 .01 0z',
};

export function IconButton({
  icon,
  label,
  ...button
}: { icon: keyof typeof PATHS; label: string } & ComponentProps<'button'>) {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...button}>
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={PATHS[icon]} fill="currentColor" />
      </svg>
    </button>
  );
}
