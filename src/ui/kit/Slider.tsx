import './slider.css';
import type { ComponentProps, CSSProperties } from 'react';

interface SliderProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  notch: number;
  lastNotch: number;
  onMove(notch: number): void;
}

/** A slider over whole notches from 0. Give it `aria-valuetext`, since a notch's number says nothing. */
export function Slider({ notch, lastNotch, onMove, ...input }: SliderProps) {
  return (
    <input
      {...input}
      type="range"
      className="slider"
      max={lastNotch}
      value={notch}
      style={{ '--filled': notch / lastNotch } as CSSProperties}
      onChange={({ target }) => onMove(target.valueAsNumber)}
    />
  );
}
