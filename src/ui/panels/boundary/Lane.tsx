import { type ReactNode, useMemo } from 'react';
import { clamp, indices } from '../../../math/arrays';
import { evenlySpaced } from '../../../pictures/leads';
import { Layer, rem, useBox } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';
import { Thumbnail } from '../../kit/Thumbnail';
import { usePopulation } from '../../state/selectors';
import { drawLane, type LeadScale, shareAcross } from './draw-lane';

interface LaneProps {
  name: 'own' | 'others';
  title: ReactNode;
  /** What lies right of the line, in numbers. */
  tally: ReactNode;
  rows: readonly number[];
  label: number;
  scale: LeadScale;
}

/** More rows than this only blacken a lane. */
export const MOST_DRAWN = 1000;

export function Lane({ name, title, tally, rows, label, scale }: LaneProps) {
  const [box, size] = useBox();
  const { test, image, classes } = usePopulation().dataset;
  const drawn = useMemo(() => evenlySpaced(rows, MOST_DRAWN), [rows]);
  const draw = useMemo(
    () => drawLane(drawn, test.labels, label, scale, size),
    [drawn, test, label, scale, size],
  );
  const side = clamp(size.width / 24, 20, 44);
  const pictured = image ? evenlySpaced(indices(drawn.length), Math.floor(size.height / side)) : [];
  return (
    <div className="lane" data-lane={name}>
      <p>
        <span>{title}</span> <span className="lane-tally">{tally}</span>
      </p>
      <div ref={box} className="picture" aria-hidden="true">
        <Layer size={size} draw={draw} />
        {pictured.map((rank) => {
          const row = drawn[rank];
          const left = clamp(
            size.width * shareAcross(scale.range, scale.after[row]) - side / 2,
            0,
            size.width - side,
          );
          const top = ((rank + 0.5) * size.height) / drawn.length - side / 2;
          const [x, y, width] = [left, top, side].map(rem);
          return (
            <span
              key={row}
              className="lane-image"
              data-caption-left={left > 0.75 * size.width || undefined}
              style={{ left: x, top: y, width, height: width, borderColor: classColour(test.labels[row]) }}
            >
              {image && <Thumbnail samples={test} shape={image} row={row} />}
              {test.labels[row] !== label && <bdi>{classes[test.labels[row]]}</bdi>}
            </span>
          );
        })}
      </div>
    </div>
  );
}
