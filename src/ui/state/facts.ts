/** A frame's numbers, as sentences and tables need them. */
import { type Facts, recallChange } from '../../experiment/findings/facts';
import { meanOfKnown } from '../../experiment/results/metrics';
import { countMoves, type MoveCounts, rareOrEmpty } from '../../experiment/results/moves';
import { type Outcome, outcomeOf, pairArms } from '../../experiment/results/outcome';
import type { Change } from '../../text/claim';
import type { Frame, Run } from './frame';
import { type Labelling, labellingAt } from './labels';

const counted = new WeakMap<Labelling, MoveCounts>();

/** The same object for the same τ, so it is safe in a selector. Undefined before the fork. */
export function movesAt(run: Run, tau: number): MoveCounts | undefined {
  const labelling = labellingAt(run, tau);
  if (labelling && !counted.has(labelling))
    counted.set(labelling, countMoves(labelling.moves, rareOrEmpty(run.population)));
  return labelling && counted.get(labelling);
}

type Arms = Pick<Frame, 'population' | 'baseline' | 'fedrela'>;

function pairsOf({ population, baseline, fedrela = baseline }: Arms) {
  return pairArms(population.dataset, baseline, fedrela);
}

/** Undefined before labels change, and for the early rounds of a run that version 1 saved. */
export function factsOf(frame: Frame): Facts | undefined {
  const { experiment, population, fedrela } = frame;
  const [pairs, moves] = [pairsOf(frame), movesAt(frame, experiment.relabel.tau)];
  return fedrela && pairs && moves && { experiment, population, pairs, moves };
}

/** Of one class or several. */
export interface Reading {
  /** Mean recall; null with no test rows. */
  before: number | null;
  /** Undefined before labels change. */
  after?: number | null;
  outcome?: Outcome;
  /** Only where it has an interval. */
  change?: Change;
}

export function readingOf(arms: Arms, classes: readonly number[]): Reading {
  const [before, after] = [arms.baseline, arms.fedrela].map(
    (arm) => arm && meanOfKnown(classes.map((label) => arm.perClass[label])),
  );
  const pairs = pairsOf(arms);
  const outcome = pairs && outcomeOf(pairs, classes);
  return { before: before ?? null, after, outcome, change: arms.fedrela && recallChange(outcome) };
}
