/** The draw, and what it does to the vote of the earlier step. Where there is room, this is the Lab's whole picture. */
import { useMemo } from 'react';
import { measuresOf } from '../../../../experiment/setup/groups';
import { ClassBars } from '../../../panels/accuracy/ClassBars';
import type { Frame } from '../../../state/frame';
import { labellingAt } from '../../../state/labels';
import { useTau } from '../../../state/selectors';
import { groundOf } from '../facts/ground';
import { pairingOf } from '../facts/sides';
import { contestedPoint, countsAfter, lensRadius, voteAt } from '../facts/vote';
import { Scores } from '../figures/Bars';
import { Circle } from '../figures/Cursor';
import { GrowingMaps } from '../figures/GrowingMaps';
import { RetrainedLegend } from '../figures/legends';
import { Scatter } from '../figures/Scatter';
import { Tally } from '../figures/Tally';
import { Mark } from '../figures/Whereabouts';
import { Slide, useFigureSize } from '../parts/Slide';
import { type Marking, useMarked } from '../parts/use-marked';
import { useRun } from '../parts/use-run';
import { useTauTask } from '../parts/use-tau-task';
import { noticeWhy, tellWhy } from '../words/effect';

/** In drawing units. */
const ROOM_FOR_THE_LAB = { width: 820, height: 380 };
const TALLEST_LAB = 448;

function useVote(frame: Frame, { sides }: Marking) {
  const run = useRun(frame);
  return useMemo(() => {
    const ground = groundOf(run, sides);
    const at = contestedPoint(run.population, ground, sides.rare);
    return { ground, at, vote: voteAt(run.population, ground, sides.rare, at) };
  }, [run, sides]);
}

function WhyFigure({
  frame,
  marking,
  ground,
  at,
  vote,
}: { frame: Frame; marking: Marking } & ReturnType<typeof useVote>) {
  const { width, height } = useFigureSize();
  const isWhole = width >= ROOM_FOR_THE_LAB.width && height >= ROOM_FOR_THE_LAB.height;
  const moves = labellingAt(frame, frame.experiment.relabel.tau)?.moves ?? [];
  const measures = measuresOf(frame.population).map(({ name }) => name);
  const picture = frame.picture.kind === 'plane' ? frame.picture : undefined;
  return (
    <div className="story-lab" data-whole={isWhole || undefined}>
      {isWhole && <GrowingMaps {...marking} upTo="chance" room={Math.min(height, TALLEST_LAB)} />}
      <div className="story-card">
        <Scatter label="The new labels, and the boundary before and after" {...{ ground, picture, moves }}>
          {isWhole && <Mark sample={marking.marked.sample} />}
          <Circle at={at} radius={lensRadius(ground)}>
            <Tally vote={vote} after={countsAfter(vote, moves)} />
          </Circle>
        </Scatter>
        {!isWhole && (
          <Scores
            pairing={pairingOf(frame)}
            measures={[measures[0], ...measures.slice(-2, -1)]}
            showsBefore
          />
        )}
        <RetrainedLegend ground={ground} />
      </div>
      {isWhole && (
        <div className="story-card">
          <ClassBars />
        </div>
      )}
    </div>
  );
}

export function Why({ frame }: { frame: Frame }) {
  const marking = useMarked(frame);
  const circle = useVote(frame, marking);
  const task = useTauTask('Drag τ. What do the common classes pay?', noticeWhy(frame, marking.sides));
  return (
    <Slide
      told={tellWhy(frame, marking.sides, circle.vote)}
      task={task}
      isOld={useTau() !== frame.experiment.relabel.tau}
    >
      <WhyFigure {...{ frame, marking, ...circle }} />
    </Slide>
  );
}
