/** Two precision-recall curves. New data given to recharts takes longer than a retraining, so only its frame is recharts's. */
import { createContext, memo, use } from 'react';
import { CartesianGrid, LineChart, usePlotArea, XAxis, YAxis } from 'recharts';
import type { CurvePoint } from '../../../pictures/precision-recall';
import { type Size, useBox } from '../../kit/canvas';
import { usePalette } from '../../kit/palette';

export interface Curve {
  arm: 'baseline' | 'fedrela';
  points: CurvePoint[];
  working?: CurvePoint;
}

const CurvesContext = createContext<Curve[]>([]);

const TYPE = { fill: 'var(--muted)', fontSize: '0.8125rem' };
const AXIS = {
  type: 'number' as const,
  dataKey: 'value',
  domain: [0, 100],
  ticks: [0, 25, 50, 75, 100],
  stroke: 'var(--muted)',
  tick: TYPE,
  tickLine: false,
};
/** recharts gives an axis no scale without a row of data. */
const ANY_ROW = [{ value: 0 }];

function Curves({ unit }: { unit: number }) {
  const area = usePlotArea();
  const curves = use(CurvesContext);
  if (!area) return null;
  const x = ({ recall }: CurvePoint) => (area.x + (area.width * recall) / 100).toFixed(1);
  const y = ({ precision }: CurvePoint) => (area.y + area.height * (1 - precision / 100)).toFixed(1);
  return curves.map(({ arm, points, working }) => (
    <g key={arm} stroke={`var(--${arm})`} strokeWidth={1.75 * unit} strokeLinejoin="round">
      <polyline
        fill="none"
        points={points.map((point) => `${x(point)},${y(point)}`).join(' ')}
        strokeDasharray={arm === 'baseline' ? '5 3' : undefined}
      />
      {working && (
        <circle
          cx={x(working)}
          cy={y(working)}
          r={4.5 * unit}
          fill={`var(--${arm === 'baseline' ? 'paper' : arm})`}
        />
      )}
    </g>
  ));
}

const Axes = memo(function Axes({ width, height }: Size) {
  const unit = usePalette((palette) => palette.unit);
  return (
    <LineChart
      data={ANY_ROW}
      width={width * unit}
      height={height * unit}
      margin={{ top: 8 * unit, right: 14 * unit }}
      style={{ position: 'absolute' }}
      accessibilityLayer={false}
    >
      <CartesianGrid stroke="var(--line)" />
      <XAxis {...AXIS} height={38 * unit} label={{ ...TYPE, value: 'Recall, %', position: 'insideBottom' }} />
      <YAxis
        {...AXIS}
        width={50 * unit}
        label={{ ...TYPE, value: 'Precision, %', angle: -90, dx: -16 * unit }}
      />
      <Curves unit={unit} />
    </LineChart>
  );
});

export function RankingChart({ curves, label }: { curves: Curve[]; label: string }) {
  const [box, size] = useBox();
  return (
    <div ref={box} className="picture" role="img" aria-label={label}>
      <CurvesContext value={curves}>{size.width > 0 && <Axes {...size} />}</CurvesContext>
    </div>
  );
}
