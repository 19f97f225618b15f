import type { ReactNode } from 'react';

export function Legend({ children }: { children: ReactNode }) {
  return <ul className="legend">{children}</ul>;
}

/** One entry: a small SVG drawing, 20 wide and 12 high unless narrow, then its meaning. */
export function Key({
  swatch,
  narrow,
  children,
}: {
  swatch: ReactNode;
  narrow?: boolean;
  children: ReactNode;
}) {
  return (
    <li>
      <svg
        className={narrow ? 'swatch narrow' : 'swatch'}
        viewBox={narrow ? '4 0 12 12' : '0 0 20 12'}
        aria-hidden="true"
      >
        {swatch}
      </svg>
      {children}
    </li>
  );
}

export function LineKey({
  colour = 'var(--text)',
  dash,
  children,
}: {
  colour?: string;
  dash?: string;
  children: ReactNode;
}) {
  return (
    <Key swatch={<path d="M0 6H20" stroke={colour} strokeWidth={2} strokeDasharray={dash} />}>{children}</Key>
  );
}

export function BlockKey({
  colour = 'var(--text)',
  opacity = 1,
  children,
}: {
  colour?: string;
  opacity?: number;
  children: ReactNode;
}) {
  return (
    <Key narrow swatch={<rect x={5} y={1} width={10} height={10} rx={1.5} fill={colour} opacity={opacity} />}>
      {children}
    </Key>
  );
}

export function RingKey({ colour = 'currentColor', children }: { colour?: string; children: ReactNode }) {
  return (
    <Key narrow swatch={<circle cx={10} cy={6} r={4.2} fill="none" stroke={colour} strokeWidth={1.5} />}>
      {children}
    </Key>
  );
}
