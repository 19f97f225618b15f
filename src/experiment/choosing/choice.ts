/** The quick half of choosing τ: from the clients' summed counts and a goal to an answer. */
import { bestFor, type Goal, goalScore } from '../../federation/goal';
import { sum } from '../../math/arrays';
import { listed, percent, plural } from '../../text/format';
import type { Candidate, RivalTrial, Trial, Trials } from './trials';

/** The goal's score, in percent. */
export interface Scored {
  /** On the clients' own training rows. */
  estimate: number;
  /** On the test set, which had no say. Null if it has no rows. */
  test: number | null;
}

export interface Choice {
  goal: Goal;
  /** The τ with the best estimate; of equal ones, the smallest. */
  chosen: number;
  candidates: (Candidate & Scored)[];
  baseline: Trial & Scored;
  rivals: (RivalTrial & Scored)[];
  /** What the summed counts tell the server: the federation's training rows of each class. */
  classCounts: number[];
  /** The baseline makes few mistakes on its training rows and no candidate mends them, so the estimates say nothing. */
  fitsTrainingRows: boolean;
  /** Sentences on why the choice may not be trusted. Show them wherever it is shown. */
  warnings: string[];
}

/** In balanced accuracy on the training rows. Averaging keeps even an overfitted network a little short of 100%. */
const NEAR_PERFECT = 95;
const CLEAR_GAIN = 1;
/** With fewer, one row moves its class's accuracy by over five points. */
const FEW_ROWS = 20;

export function choiceOf(trials: Trials, goal: Goal): Choice {
  const classCounts = trials.baseline.ownRows.map(sum);
  const scored = <Given extends Trial>(trial: Given): Given & Scored => ({
    ...trial,
    estimate: goalScore(trial.ownRows, goal) ?? 0,
    test: goalScore(trial.tested.confusion, goal, classCounts),
  });
  const best = bestFor(
    trials.candidates.map(({ ownRows }) => ownRows),
    goal,
  );
  const [fit, ...fits] = [trials.baseline, ...trials.candidates].map(
    ({ ownRows }) => goalScore(ownRows, 'balanced') ?? 0,
  );
  const fitsTrainingRows = fit >= NEAR_PERFECT && Math.max(...fits) - fit <= CLEAR_GAIN;
  const fewest = Math.min(...classCounts.filter((count) => count > 0));
  const { taus } = trials.diverged;
  return {
    goal,
    chosen: trials.candidates[best].tau,
    candidates: trials.candidates.map(scored),
    baseline: scored(trials.baseline),
    rivals: trials.rivals[goal].map(scored),
    classCounts,
    fitsTrainingRows,
    warnings: [
      fitsTrainingRows &&
        `The estimate says nothing here: without FedReLa the network already fits its training samples (${percent(fit)}), so they cannot show what it gets wrong on new ones. Try a smaller network or fewer rounds, or keep samples apart to choose on.`,
      !fitsTrainingRows &&
        fewest < FEW_ROWS &&
        `The estimate is rough: the smallest class has only ${plural(fewest, 'training sample')}, and counts as much as any other.`,
      taus.length > 0 && `Training diverged at τ = ${listed(taus)}, so the choice is among the others.`,
    ].filter((warning) => warning !== false),
  };
}
