/** One gain on a line. Places are shares of the width, so a strip needs no measuring. */
import { nice, ticks } from 'd3-array';
import type { PairedComparison } from '../../../experiment/grid/summary';
import { clamp } from '../../../math/arrays';
import { signed } from '../../../text/format';

interface Gains {
  ours?: PairedComparison;
  published?: number;
}

export interface Scale {
  ticks: number[];
  holds(gain: number): boolean;
  place(gain: number): string;
}

const TICK_COUNT = 4;
/** In points. A narrower axis would make noise look like an effect. */
const LEAST_SPAN = 4;
/** An interval over two seeds can be many times as wide as all else, and is cut off at this share past it. */
const MOST_OVERHANG = 0.25;

export function scaleFor(all: Gains[]): Scale {
  const marks = all.flatMap(({ ours, published }) => [...(ours?.gains ?? []), published ?? 0]);
  const [least, most] = [Math.min(0, ...marks), Math.max(0, ...marks)];
  const overhang = MOST_OVERHANG * Math.max(most - least, LEAST_SPAN);
  const ends = all
    .flatMap(({ ours }) => (ours?.interval ? [ours.interval.low, ours.interval.high] : []))
    .map((end) => clamp(end, least - overhang, most + overhang));
  const low = Math.min(least, ...ends);
  const [from, to] = nice(low, Math.max(most, low + LEAST_SPAN, ...ends), 2 * TICK_COUNT);
  return {
    ticks: ticks(from, to, TICK_COUNT).filter(Number.isInteger),
    holds: (gain) => from <= gain && gain <= to,
    place: (gain) => `${(100 * (clamp(gain, from, to) - from)) / (to - from)}%`,
  };
}

export function Diamond({ x, y }: Record<'x' | 'y', number | string>) {
  return (
    <svg x={x} y={y} className="published" aria-hidden="true">
      <path d="M0-5L5 0L0 5L-5 0Z" />
    </svg>
  );
}

function Mean({ ours: { gain, interval, verdict }, scale }: { ours: PairedComparison; scale: Scale }) {
  const { place, holds } = scale;
  return (
    <g className={`mean ${verdict}`}>
      {interval && <line x1={place(interval.low)} x2={place(interval.high)} y1="50%" y2="50%" />}
      {interval &&
        (['low', 'high'] as const).map((end) => (
          <svg key={end} x={place(interval[end])} y="50%" aria-hidden="true">
            <path d={holds(interval[end]) ? 'M0-3V3' : end === 'low' ? 'M4-3L0 0L4 3' : 'M-4-3L0 0L-4 3'} />
          </svg>
        ))}
      <circle cx={place(gain.mean)} cy="50%" r="0.25em" />
    </g>
  );
}

export function GainStrip({ ours, published, scale }: Gains & { scale: Scale }) {
  return (
    <div className="strip">
      <svg className="fill" aria-hidden="true">
        {scale.ticks.map((tick) => (
          <line
            key={tick}
            className={tick === 0 ? 'zero' : 'rule'}
            x1={scale.place(tick)}
            x2={scale.place(tick)}
            y1="0"
            y2="100%"
          />
        ))}
        {[...(ours?.gains ?? []).entries()].map(([seed, gain]) => (
          <circle key={seed} className="seed" cx={scale.place(gain)} cy="50%" r="0.2em" />
        ))}
        {published !== undefined && <Diamond x={scale.place(published)} y="50%" />}
        {ours && <Mean ours={ours} scale={scale} />}
      </svg>
    </div>
  );
}

export function Axis({ scale, title }: { scale: Scale; title: string }) {
  return (
    <div className="axis">
      {scale.ticks.map((tick) => (
        <span key={tick} style={{ left: scale.place(tick) }}>
          {signed(tick)}
        </span>
      ))}
      <p>{title}</p>
    </div>
  );
}
