/** What the accuracy charts share, so that they read as one. */
import type { ReactNode } from 'react';
import { CartesianGrid, YAxis } from 'recharts';
import type { Measure } from '../../experiment/grid/summary';
import type { Population } from '../../experiment/population';
import { useBox } from '../kit/canvas';
import { useInk } from '../kit/ink';
import { filledGroups } from '../state/selectors';

export const MEASURE_COLOURS: Record<Measure, string> = {
  majority: 'var(--common)',
  head: 'var(--common)',
  medium: 'var(--middle)',
  minority: 'var(--accent)',
  tail: 'var(--accent)',
  overall: 'var(--text)',
};

export function measuresOf(population: Population): Measure[] {
  const groups = filledGroups(population).map(({ name }) => name);
  return groups.length > 1 ? [...groups, 'overall'] : ['overall'];
}

export const AXIS = { stroke: 'var(--line)', tickSize: 3, tick: { fill: 'var(--muted)', fontSize: 11 } };

const PERCENT_TICKS = [0, 50, 100];
const PERCENT_DOMAIN = [0, 100];
const asPercent = (value: number) => `${value}%`;

/** Always 0 to 100, so that no chart exaggerates and none rescales during a drag. */
export const PERCENT_AXIS = (
  <>
    <CartesianGrid
      vertical={false}
      stroke="var(--line)"
      strokeOpacity={0.6}
      horizontalValues={PERCENT_TICKS}
    />
    <YAxis
      {...AXIS}
      axisLine={false}
      width={40}
      interval={0}
      domain={PERCENT_DOMAIN}
      ticks={PERCENT_TICKS}
      tickFormatter={asPercent}
    />
  </>
);

export interface ChartSize {
  width: number;
  height: number;
}

/** Charts are laid out in drawing units and scaled as a whole, like the canvases. */
export function ChartBox({ label, children }: { label: string; children(size: ChartSize): ReactNode }) {
  const [box, size] = useBox();
  const unit = useInk((ink) => ink.unit);
  return (
    <div ref={box} className="picture chart" role="img" aria-label={label}>
      {size.width > 0 && size.height > 0 && <div style={{ scale: unit }}>{children(size)}</div>}
    </div>
  );
}

/** Round numbers from 0 to `end`. */
export function ticksTo(end: number): number[] {
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].find((size) => end / size <= 6) ?? end;
  return Array.from({ length: Math.floor(end / step) + 1 }, (_, at) => at * step);
}
