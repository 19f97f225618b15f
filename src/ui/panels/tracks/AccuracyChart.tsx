import { memo } from 'react';
import { CartesianGrid, Line, LineChart, usePlotArea, XAxis, YAxis } from 'recharts';
import { useBox } from '../../kit/canvas';
import { usePalette } from '../../kit/palette';
import { type State, useStore } from '../../state/store';
import type { Series } from './series';

/** An upright line. It reads its own place, so that moving it does not render the chart again. */
export interface Upright {
  at(state: State): number | undefined;
  name(at: number): string;
  colour: string;
}

const TYPE = { fill: 'var(--muted)', fontSize: '0.8125rem' };
const AXIS = { type: 'number', stroke: 'var(--muted)', tick: TYPE, tickLine: false } as const;

function UprightLine({ at, name, colour, end, row }: Upright & { end: number; row: number }) {
  const value = useStore(at);
  const area = usePlotArea();
  if (!area || value === undefined || value > end) return null;
  const x = area.x + (area.width * value) / end;
  const isLate = value > 0.8 * end;
  return (
    <g fill={colour} fontSize="0.8125rem" fontWeight={600}>
      <line x1={x} x2={x} y1={area.y} y2={area.y + area.height} stroke={colour} />
      <text
        x={x}
        y={area.y + area.height}
        dx={isLate ? '-0.4em' : '0.4em'}
        dy={`${-0.5 - 1.3 * row}em`}
        textAnchor={isLate ? 'end' : 'start'}
        stroke="var(--paper)"
        strokeWidth="0.3em"
        strokeLinejoin="round"
        paintOrder="stroke"
      >
        {name(value)}
      </text>
    </g>
  );
}

export interface ChartProps {
  series: Series[];
  end: number;
  across: string;
  uprights: Upright[];
}

export const AccuracyChart = memo(function AccuracyChart({ series, end, across, uprights }: ChartProps) {
  const [box, { width, height }] = useBox();
  const unit = usePalette((palette) => palette.unit);
  return (
    <div ref={box} className="picture" role="img" aria-label={`Test accuracy against: ${across}`}>
      <LineChart
        width={width * unit}
        height={height * unit}
        margin={{ top: 8 * unit, right: 14 * unit }}
        style={{ position: 'absolute' }}
        accessibilityLayer={false}
      >
        <CartesianGrid stroke="var(--line)" vertical={false} />
        <XAxis
          {...AXIS}
          dataKey="x"
          domain={[0, end]}
          tickCount={6}
          allowDecimals={false}
          height={40 * unit}
          label={{ ...TYPE, value: across, position: 'insideBottom' }}
        />
        <YAxis
          {...AXIS}
          domain={[0, 100]}
          axisLine={false}
          width={50 * unit}
          label={{ ...TYPE, value: 'Test accuracy, %', angle: -90, dx: -16 * unit }}
        />
        {series.map(({ measure, isBaseline, hasDots, colour, points }) => (
          <Line
            key={`${measure} ${isBaseline}`}
            data={points}
            dataKey="y"
            stroke={colour}
            strokeWidth={(isBaseline ? 1.25 : 2) * unit}
            strokeDasharray={isBaseline ? '5 4' : undefined}
            dot={hasDots && { r: 1.5 * unit, fill: colour }}
            activeDot={false}
            isAnimationActive={false}
          />
        ))}
        {uprights.map((upright, row) => (
          <UprightLine key={upright.colour} {...upright} {...{ end, row }} />
        ))}
      </LineChart>
    </div>
  );
});
