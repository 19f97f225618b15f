import type { ReactNode } from 'react';
import { ComposedChart } from 'recharts';
import { useBox } from '../../../kit/canvas';
import { useInk } from '../../../kit/ink';

export const LETTERING = { fill: 'var(--muted)', fontSize: 13 };
export const AXIS = {
  type: 'number',
  allowDataOverflow: true,
  stroke: 'var(--line)',
  tick: LETTERING,
} as const;
export const STILL = { isAnimationActive: false, dot: false, activeDot: false } as const;

/** Words on the chart itself, in place of a legend. The halo keeps them clear of the lines. */
export const tag = (
  value: string,
  fill: string,
  position: 'top' | 'bottom' | 'left' | 'right' | 'insideTopRight' | 'insideTopLeft' | 'insideBottomRight',
) => ({
  value,
  position,
  fill,
  fontSize: 14,
  fontWeight: 600,
  stroke: 'var(--paper)',
  strokeWidth: 4,
  paintOrder: 'stroke',
});

interface ChartProps {
  label: string;
  data: object[];
  margin: Record<'top' | 'right' | 'bottom' | 'left', number>;
  children: ReactNode;
}

/** It is laid out in drawing units and scaled as a whole, so that its type grows with the slide's. */
export function Chart({ label, ...chart }: ChartProps) {
  const [box, size] = useBox();
  const unit = useInk((ink) => ink.unit);
  return (
    <div ref={box} className="picture story-chart" role="img" aria-label={label}>
      <div style={{ scale: unit }}>
        {size.height > 0 && <ComposedChart {...chart} {...size} accessibilityLayer={false} />}
      </div>
    </div>
  );
}
