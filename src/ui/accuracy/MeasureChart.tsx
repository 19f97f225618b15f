import { memo } from 'react';
import { Line, LineChart, ReferenceLine, XAxis } from 'recharts';
import { type Measure, measureOf } from '../../experiment/grid/summary';
import type { Accuracy } from '../../experiment/metrics';
import { Legend, LineKey } from '../kit/Legend';
import { AXIS, type ChartSize, MEASURE_COLOURS, PERCENT_AXIS, ticksTo } from './chart-kit';

export interface ChartPoint {
  x: number;
  baseline?: Accuracy;
  fedrela?: Accuracy;
}

interface MeasureChartProps extends ChartSize {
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

/** Each group's accuracy along an axis: FedReLa solid, the baseline dashed. */
export const MeasureChart = memo(function MeasureChart({
  points,
  measures,
  end,
  unit,
  now,
  fork,
  hasDots,
  ...size
}: MeasureChartProps) {
  const arms = ['baseline', 'fedrela'] as const;
  const data = points.map((point) => {
    const values = arms.flatMap((arm) =>
      measures.map((measure) => [`${arm} ${measure}`, point[arm] && measureOf(point[arm], measure)]),
    );
    return { x: point.x, ...Object.fromEntries(values) };
  });
  return (
    <LineChart {...size} data={data} margin={MARGIN} accessibilityLayer={false}>
      {PERCENT_AXIS}
      <XAxis
        {...AXIS}
        type="number"
        dataKey="x"
        height={19}
        interval={0}
        domain={[0, end]}
        ticks={ticksTo(end)}
        tickFormatter={(value) => `${value}${unit}`}
      />
      {fork !== undefined && <ReferenceLine x={fork} stroke="var(--accent)" strokeOpacity={0.5} />}
      {now !== undefined && (
        <ReferenceLine x={now} stroke="var(--text)" strokeOpacity={0.13} strokeWidth={6} />
      )}
      {arms.flatMap((arm) =>
        measures.map((measure) => (
          <Line
            key={`${arm} ${measure}`}
            className={arm}
            dataKey={`${arm} ${measure}`}
            stroke={MEASURE_COLOURS[measure]}
            strokeWidth={arm === 'fedrela' ? 2 : 1.25}
            strokeDasharray={arm === 'baseline' ? '5 3' : undefined}
            dot={hasDots && arm === 'fedrela' ? { r: 1.4, fill: MEASURE_COLOURS[measure] } : false}
            activeDot={false}
            connectNulls
            isAnimationActive={false}
          />
        )),
      )}
    </LineChart>
  );
});
