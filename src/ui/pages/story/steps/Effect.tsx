import { useMemo } from 'react';
import { changeOn } from '../../../../experiment/training/contender';
import { SLIDER_MAX_TAU } from '../../../../experiment/training/stops';
import type { Treatment } from '../../../../federation/treatment';
import { goes } from '../../../../text/claim';
import { percent } from '../../../../text/format';
import { classTag } from '../../../../text/markup';
import type { Frame } from '../../../state/frame';
import { labellingAt } from '../../../state/labels';
import { densitiesOf, transectOf } from '../facts/densities';
import { planeGround } from '../facts/ground';
import { type Example, exampleOf } from '../facts/marked-sample';
import { pairingOf, type Sides, sidesOf } from '../facts/sides';
import { ContenderCard } from '../figures/Card';
import { DensityChart } from '../figures/DensityChart';
import { TradeChart } from '../figures/TradeChart';
import { Slide } from '../parts/Slide';
import { useContender } from '../parts/use-contender';
import { useRun } from '../parts/use-run';
import { useTauTask } from '../parts/use-tau-task';
import { tellCost, tellWhy } from '../words/effect';

const BALANCED_SOFTMAX: Treatment = { rule: 'fedrela', tau: 0, remedy: 'balanced-softmax' };

export function Why({ frame }: { frame: Frame }) {
  const run = useRun(frame);
  const { transect, before, ceiling } = useMemo(() => {
    const { client, row, target } = exampleOf(run, sidesOf(run.population) as Sides) as Example;
    const transect = transectOf(
      run,
      run.population.dataset.train.labels[run.population.clientRows[client][row]],
      target,
    );
    const before = densitiesOf(transect, []);
    // The same for every τ, so that the curves move and the axis does not.
    const highest = Math.max(
      ...before.rare,
      ...densitiesOf(transect, labellingAt(run, SLIDER_MAX_TAU)?.moves ?? []).rare,
    );
    return { transect, before, ceiling: 1.4 * highest || Math.max(...before.common) };
  }, [run]);
  const moves = labellingAt(frame, frame.experiment.relabel.tau)?.moves;
  const after = useMemo(() => densitiesOf(transect, moves ?? []), [transect, moves]);
  const task = useTauTask(
    'Drag τ, and watch the crossing.',
    `Of the true samples of ${classTag(transect.rare)}, ${percent(after.rareBeyond)} now lie on their own side of the crossing; with no flips, ${percent(before.rareBeyond)} do.`,
  );
  const ground = planeGround(frame);
  return (
    <Slide told={tellWhy(frame, transect, before, after)} task={task}>
      <div className="story-row">
        <div className="story-main">
          <DensityChart {...{ transect, before, after, ceiling }} />
        </div>
        {ground && frame.picture.kind === 'plane' && (
          <ContenderCard
            title="Retrained"
            contender={{ ...pairingOf(frame), moves: moves ?? [], picture: frame.picture }}
            ground={ground}
            isBrief
          />
        )}
      </div>
    </Slide>
  );
}

export function Cost({ frame }: { frame: Frame }) {
  const sides = sidesOf(frame.population) as Sides;
  const { result: rival, failure } = useContender(frame, BALANCED_SOFTMAX);
  const task = useTauTask(
    'Drag τ. Where does the overall gain stop growing?',
    `At this τ, {term:overall} accuracy ${goes(changeOn(pairingOf(frame), sides.all))}.`,
  );
  return (
    <Slide told={tellCost(frame, sides, rival)} task={task} failure={failure}>
      <TradeChart frame={frame} rival={rival && { name: 'balanced softmax', accuracy: rival.after }} />
    </Slide>
  );
}
