import { useMemo } from 'react';
import { Curve, XAxis } from 'recharts';
import { type Measure, measureOf } from '../../../experiment/grid/summary';
import type { Accuracy } from '../../../experiment/metrics';
import { Legend, LineKey } from '../../kit/Legend';
import { MEASURE_COLOURS } from './measures';
import { AXIS, PercentChart, type Scales } from './PercentChart';

export interface ChartPoint {
  x: number;
  baseline?: Accuracy;
  fedrela?: Accuracy;
}

interface MeasureChartProps {
  label: string;
  points: ChartPoint[];
  measures: Measure[];
  end: number;
  unit: string;
  /** Where the page stands on this axis. */
  now?: number;
  fork?: number;
  hasDots?: boolean;
}

const MARGIN = { top: 6, right: 14, bottom: 0, left: 0 };

export function MeasureLegend({ measures }: { measures: Measure[] }) {
  return (
    <Legend>
      {measures.map((measure) => (
        <LineKey key={measure} colour={MEASURE_COLOURS[measure]}>
          {measure}
        </LineKey>
      ))}
    </Legend>
  );
}

const ARMS = ['baseline', 'fedrela'] as const;

/** Round numbers from 0 to `end`. */
function ticksTo(end: number): number[] {
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].find((size) => end / size <= 6) ?? end;
  return Array.from({ length: Math.floor(end / step) + 1 }, (_, at) => at * step);
}

function placePoints(points: ChartPoint[], arm: (typeof ARMS)[number], measure: Measure, { x, y }: Scales) {
  return points.flatMap((point) => {
    const value = point[arm] && measureOf(point[arm], measure);
    return typeof value === 'number' ? { x: x(point.x), y: y(value) } : [];
  });
}

/** Each group's accuracy along an axis: FedReLa solid, the baseline dashed. */
export function MeasureChart({ label, points, measures, end, unit, now, fork, hasDots }: MeasureChartProps) {
  const xAxis = useMemo(
    () => (
      <XAxis
        {...AXIS}
        height={19}
        domain={[0, end]}
        ticks={ticksTo(end)}
        tickFormatter={(value) => `${value}${unit}`}
      />
    ),
    [end, unit],
  );
  const marks = (scales: Scales) => {
    const upright = (at: number) => ({
      x1: scales.x(at),
      x2: scales.x(at),
      y1: scales.y(0),
      y2: scales.y(100),
    });
    const lines = ARMS.flatMap((arm) =>
      measures.map((measure) => {
        const placed = placePoints(points, arm, measure, scales);
        const colour = MEASURE_COLOURS[measure];
        // A stroke of no length with round ends is a dot, so one path draws them all.
        const dots = hasDots && arm === 'fedrela' && placed.map(({ x, y }) => `M${x} ${y}h0`).join('');
        return (
          <g key={`${arm} ${measure}`} className={arm} fill="none" stroke={colour}>
            <Curve points={placed} strokeDasharray={arm === 'baseline' ? '5 3' : undefined} />
            {dots && <path className="dots" d={dots} strokeLinecap="round" />}
          </g>
        );
      }),
    );
    return (
      <>
        {fork !== undefined && <line {...upright(fork)} stroke="var(--accent)" strokeOpacity={0.5} />}
        {now !== undefined && (
          <line {...upright(now)} stroke="var(--text)" strokeOpacity={0.13} strokeWidth={6} />
        )}
        {lines}
      </>
    );
  };
  return (
    <PercentChart label={label} xAxis={xAxis} margin={MARGIN}>
      {marks}
    </PercentChart>
  );
}
