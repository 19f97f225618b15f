import { useMemo } from 'react';
import { classTag } from '../../../../text/markup';
import type { Frame } from '../../../state/frame';
import { remember, useDoings } from '../../../state/story';
import { groundOf } from '../facts/ground';
import { type Sides, sidesOf } from '../facts/sides';
import { contestedPoint, lensRadius, voteAt } from '../facts/vote';
import { Cursor } from '../figures/Cursor';
import { BoundaryKey, SceneLegend } from '../figures/legends';
import { Scatter } from '../figures/Scatter';
import { Tally, Voters } from '../figures/Tally';
import { Slide } from '../parts/Slide';
import { useIsTouch } from '../parts/use-touch';
import { tellOutvoted } from '../words/problem';

export function Outvoted({ frame }: { frame: Frame }) {
  const { population } = frame;
  const sides = useMemo(() => sidesOf(population) as Sides, [population]);
  const ground = useMemo(() => groundOf(frame, sides), [frame, sides]);
  const start = useMemo(() => contestedPoint(population, ground, sides.rare), [population, ground, sides]);
  const { circle } = useDoings();
  const at = circle ?? start;
  const vote = voteAt(population, ground, sides.rare, at);
  const how = useIsTouch()
    ? 'Drag the circle, or tap the picture.'
    : 'Drag the circle, or use the arrow keys.';
  const task = {
    ask: `${how} Find a spot where a rare class wins the vote.`,
    noticed:
      circle &&
      vote.counts[vote.rare] > vote.counts[vote.other] &&
      `Here ${classTag(vote.rare)} wins. A model gives a rare class only such spots, where its own samples outnumber the others.`,
  };
  return (
    <Slide told={tellOutvoted(frame, sides, vote)} task={task}>
      <Scatter label="All samples, and the model's boundaries" ground={ground}>
        <Voters samples={vote.samples} />
        <Cursor
          label="A circle that counts labels. Arrow keys move it."
          at={at}
          radius={lensRadius(ground)}
          onMove={(to) => remember({ circle: to })}
        >
          <Tally vote={vote} />
        </Cursor>
      </Scatter>
      <SceneLegend>
        <BoundaryKey ground={ground} />
      </SceneLegend>
    </Slide>
  );
}
