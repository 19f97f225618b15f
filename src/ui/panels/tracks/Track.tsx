import '../../kit/drawn-slider.css';
import './track.css';
import { type ComponentProps, type CSSProperties, memo, type ReactNode } from 'react';
import { clamp } from '../../../math/arrays';
import { usePopulation } from '../../state/selectors';
import { chartedGroups, type Series } from './series';

const placed = (share: number) => ({ '--at': clamp(share, 0, 1) }) as CSSProperties;

/** Accuracy from 0 to 100%, in the data's own coordinates: no size is measured, and none redraws it. */
export const TrackLines = memo(function TrackLines({ series, end }: { series: Series[]; end: number }) {
  return (
    <svg className="track-lines" viewBox={`0 0 ${end} 100`} preserveAspectRatio="none" aria-hidden="true">
      {series.map(({ measure, isBaseline, colour, points }) => {
        const places = points.map(({ x, y }) => `${x} ${(100 - y).toFixed(1)}`);
        return (
          places.length > 0 && (
            <g key={`${measure} ${isBaseline}`} stroke={colour} data-series={measure}>
              <path className={isBaseline ? 'before' : 'after'} d={`M${places.join('L')}`} />
            </g>
          )
        );
      })}
    </svg>
  );
});

/** The classes that the track draws, in their lines' colours. */
export function TrackLegend({ joint = ', ' }: { joint?: string }) {
  const names = chartedGroups(usePopulation(), false).map(({ name, colour }) => (
    <b key={name} style={{ color: colour }}>
      {name}
    </b>
  ));
  return (
    <>
      {names[0]}
      {names[1] && (
        <>
          {joint}
          {names[1]}
        </>
      )}
    </>
  );
}

/** An upright line on a track, at a share of its length. */
export function TrackMark({ at, children }: { at: number; children?: ReactNode }) {
  return (
    <span className="track-mark" data-late={at > 0.5 || undefined} style={placed(at)}>
      {children}
    </span>
  );
}

interface TrackProps extends ComponentProps<'input'> {
  value: number;
  max: number;
  /** `TrackLines` and marks. */
  children?: ReactNode;
}

/** A slider whose track is a chart. The browser's own lies over it unseen, and takes pointer and keys. */
export function Track({ children, ...input }: TrackProps) {
  return (
    <div className="track">
      {children}
      <span className="track-thumb" style={placed(input.value / input.max)} />
      <input type="range" min={0} {...input} />
    </div>
  );
}
