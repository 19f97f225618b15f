import type { ReactNode } from 'react';
import { clamp } from '../../../math/arrays';
import { Slider } from '../../kit/Slider';
import type { Range } from './world';

/** How values are spread along a slider. */
const SCALES = {
  linear: { to: (value: number) => value, from: (place: number) => place },
  log: { to: Math.log, from: Math.exp },
  /** On it a boundary moves in step with the thumb. */
  logOdds: {
    to: (share: number) => Math.log(share / (1 - share)),
    from: (place: number) => 1 / (1 + Math.exp(-place)),
  },
};

interface DialProps {
  label: ReactNode;
  /** For a screen reader. */
  name: string;
  value: number;
  text: string;
  range: Range;
  scale?: keyof typeof SCALES;
  notches?: number;
  /** Decimals kept of a new value. */
  digits: number;
  onChange(value: number): void;
}

export function Dial({ label, name, value, text, range, scale, notches = 100, digits, onChange }: DialProps) {
  const { to, from } = SCALES[scale ?? 'linear'];
  const [low, high] = range.map(to);
  const filled = clamp((to(value) - low) / (high - low), 0, 1);
  return (
    <div className="theory-dial">
      <span>{label}</span>
      <Slider
        aria-label={name}
        aria-valuetext={text}
        notch={Math.round(filled * notches)}
        lastNotch={notches}
        onMove={(notch) => onChange(Number(from(low + ((high - low) * notch) / notches).toFixed(digits)))}
      />
      <b className="numbers">{text}</b>
    </div>
  );
}
