/**
 * A recharts frame of 0 to 100%, with marks placed by its scales. New data given to recharts itself
 * passes through its store, which took longer than retraining; marks from a context leave it at rest.
 */
import './accuracy.css';
import { createContext, memo, type ReactElement, type ReactNode, use } from 'react';
import {
  CartesianGrid,
  DefaultZIndexes,
  LineChart,
  useXAxisScale,
  useYAxisScale,
  YAxis,
  ZIndexLayer,
} from 'recharts';
import { type Size, useBox } from '../../kit/canvas';
import { useInk } from '../../kit/ink';

export const AXIS = {
  type: 'number',
  dataKey: 'value',
  interval: 0,
  allowDataOverflow: true,
  stroke: 'var(--line)',
  tickSize: 3,
  tick: { fill: 'var(--muted)', fontSize: 11 },
} as const;

export type Scales = Record<'x' | 'y', (value: number) => number>;

interface FrameProps {
  /** Memoise both, or the frame is drawn anew. */
  xAxis: ReactElement;
  margin: Record<'top' | 'right' | 'bottom' | 'left', number>;
}

/** Always the whole range, so that no chart exaggerates and none rescales during a drag. */
const DOMAIN = [0, 100];
const TICKS = [0, 50, 100];
/** recharts gives an axis no scale without a row of data. */
const ANY_ROW = [{ value: 0 }];

const MarksContext = createContext<(scales: Scales) => ReactNode>(() => null);

function Marks() {
  const [x, y] = [useXAxisScale(), useYAxisScale()];
  const draw = use(MarksContext);
  return (
    <ZIndexLayer zIndex={DefaultZIndexes.scatter}>
      <g className="chart-marks">{x && y && draw({ x, y } as Scales)}</g>
    </ZIndexLayer>
  );
}

const Frame = memo(function Frame({ xAxis, ...layout }: FrameProps & Size) {
  return (
    <LineChart {...layout} data={ANY_ROW} accessibilityLayer={false}>
      <CartesianGrid vertical={false} stroke="var(--line)" strokeOpacity={0.6} horizontalValues={TICKS} />
      <YAxis
        {...AXIS}
        axisLine={false}
        width={40}
        domain={DOMAIN}
        ticks={TICKS}
        tickFormatter={(value) => `${value}%`}
      />
      {xAxis}
      <Marks />
    </LineChart>
  );
});

/** It is laid out in drawing units and scaled as a whole, like the canvases. */
export function PercentChart({
  label,
  children,
  ...frame
}: FrameProps & { label: string; children(scales: Scales): ReactNode }) {
  const [box, size] = useBox();
  const unit = useInk((ink) => ink.unit);
  return (
    <div ref={box} className="picture chart" role="img" aria-label={label}>
      {size.width > 0 && size.height > 0 && (
        <div style={{ scale: unit }}>
          <MarksContext value={children}>
            <Frame {...frame} {...size} />
          </MarksContext>
        </div>
      )}
    </div>
  );
}
