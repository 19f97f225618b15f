const PATHS = {
  play: 'M4 2.5v11l9-5.5z',
  pause: 'M4 3h3v10H4zM9 3h3v10H9z',
  step: 'M3 3v10l7.5-5zM11 3h2v10h-2z',
  reset: 'M13 3v10L5.5 8zM3 3h2v10H3z',
  close: 'M3.5 4.6l1.1-1.1L8 6.9l3.4-3.4 1.1 1.1L9.1 8l3.4 3.4-1.1 1.1L8 9.1l-3.4 3.4-1.1-1.1L6.9 8z',
};

export function IconButton({
  icon,
  label,
  ...button
}: {
  icon: keyof typeof PATHS;
  label: string;
  onClick(): void;
  className?: string;
}) {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...button}>
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={PATHS[icon]} fill="currentColor" />
      </svg>
    </button>
  );
}
