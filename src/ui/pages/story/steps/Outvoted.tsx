import { useMemo, useState } from 'react';
import { classTag } from '../../../../text/markup';
import { ClassName } from '../../../kit/ClassMark';
import { type Draw, Layer, type Point } from '../../../kit/canvas';
import { classColour, traceMark } from '../../../kit/class-style';
import { usePlane } from '../../../panels/boundary/plane-space';
import type { Frame } from '../../../state/frame';
import { usePopulation } from '../../../state/selectors';
import { groundOf } from '../facts/ground';
import { type Sides, sidesOf } from '../facts/sides';
import { contestedPoint, lensRadius, voteAt } from '../facts/vote';
import { Cursor } from '../figures/Cursor';
import { Scatter } from '../figures/Scatter';
import { BaselineKey, SceneLegend } from '../figures/SceneLegend';
import { Slide } from '../parts/Slide';
import { tellOutvoted } from '../words/problem';

/** Rare samples are drawn large elsewhere, to be found. In the circle each has one vote, and one size. */
function Voters({ samples }: { samples: number[] }) {
  const { size, place } = usePlane();
  const { labels } = usePopulation().dataset.train;
  const draw = useMemo(
    (): Draw => (context) => {
      for (const sample of samples) {
        const { x, y } = place(sample);
        context.beginPath();
        traceMark(context, labels[sample], x, y, 3.4);
        context.fillStyle = classColour(labels[sample]);
        context.fill();
      }
    },
    [samples, labels, place],
  );
  return <Layer size={size} draw={draw} />;
}

export function Outvoted({ frame }: { frame: Frame }) {
  const { population } = frame;
  const sides = useMemo(() => sidesOf(population) as Sides, [population]);
  const ground = useMemo(() => groundOf(frame, sides), [frame, sides]);
  const start = useMemo(() => contestedPoint(population, ground, sides.rare), [population, ground, sides]);
  const [moved, setMoved] = useState<Point>();
  const at = moved ?? start;
  const vote = voteAt(population, ground, sides.rare, at);
  const task = {
    ask: 'Move the circle, by dragging or with the arrow keys. Find a spot where a rare class wins the vote.',
    noticed:
      moved &&
      vote.counts[vote.rare] > vote.counts[vote.other] &&
      `Here ${classTag(vote.rare)} wins. Only in spots like this does it pay the model to name a rare class.`,
  };
  return (
    <Slide told={tellOutvoted(frame, sides, vote)} task={task}>
      <Scatter label="All samples, and the baseline's boundaries" {...{ population, ground }}>
        <Voters samples={vote.samples} />
        <Cursor
          label="A circle that counts labels. Arrow keys move it."
          at={at}
          radius={lensRadius(ground)}
          onMove={setMoved}
        >
          {[vote.other, vote.rare].map((label) => (
            <span key={label}>
              <b>{vote.counts[label]}</b> <ClassName label={label} names={population.dataset.classes} />
            </span>
          ))}
        </Cursor>
      </Scatter>
      <SceneLegend>
        <BaselineKey />
      </SceneLegend>
    </Slide>
  );
}
