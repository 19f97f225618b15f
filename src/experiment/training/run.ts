/** A whole experiment, start to finish: the trunk, the baseline, and any number of branches. */
import type { Traffic } from '../../federation/protocol';
import { type Treatment, treatmentOf } from '../../federation/treatment';
import { toRows } from '../../math/arrays';
import { confusionOf } from '../results/confusion';
import { type Accuracy, accuracyOf, meanAccuracy } from '../results/metrics';
import { totalMoves } from '../results/moves';
import { type ClassPair, pairArms } from '../results/outcome';
import {
  type ArmResult,
  type Arms,
  armScores,
  type BranchResult,
  type Result,
  resultOf,
} from '../results/result';
import type { Experiment } from '../settings/experiment';
import { BASELINE, trainArms } from './arms';
import type { Checkpoint } from './checkpoints';
import type { Federation } from './federation';
import type { Lineage, TrainingOptions } from './lineage';

export function roundsToTrain({ training, relabel }: Experiment, branches: number): number {
  return training.rounds + branches * (training.rounds - relabel.round);
}

export function totalTraffic(lineage: Lineage, from: number, to: number): Traffic {
  const total = { down: 0, up: 0 };
  for (const traffic of lineage.traffic.slice(from, to)) {
    total.down += traffic?.down ?? 0;
    total.up += traffic?.up ?? 0;
  }
  return total;
}

type RunOptions = TrainingOptions & { withLastTen?: boolean };

/** Trains an arm to its end, and gives its result with the accuracy that pairs it with another. */
async function finish(
  federation: Federation,
  treatment: Treatment,
  experiment: Experiment,
  { withLastTen, ...options }: RunOptions,
) {
  const { training, relabel } = experiment;
  // Held here, as one too large for the cache would have to be trained again.
  let last: Checkpoint | undefined;
  const onTested: TrainingOptions['onTested'] = (checkpoint, lineage) => {
    last = checkpoint;
    options.onTested?.(checkpoint, lineage);
  };
  const testFrom = withLastTen ? Math.max(training.rounds - 9, relabel.round + 1) : training.rounds;
  const { fork, arms } = await trainArms(federation, experiment, [treatment], {
    ...options,
    testFrom,
    onTested,
  });
  const [{ lineage }] = arms;

  const weights =
    last?.round === training.rounds ? last.weights : await lineage.weightsAt(training.rounds, options);
  const { inspector, population } = federation;
  const [predicted] = await inspector.classifyTest([weights], options.signal);
  const { test, classes } = population.dataset;
  const { counts } = confusionOf(predicted, test.labels, classes.length);
  const tested = lineage.accuracy.slice(testFrom, training.rounds + 1) as Accuracy[];
  const result: ArmResult = {
    ...armScores(toRows(counts, classes.length), population),
    bytes: totalTraffic(lineage, relabel.round, training.rounds),
    ...(withLastTen && { lastTen: meanAccuracy(tested) }),
  };
  return {
    fork,
    lineage,
    result,
    accuracy: accuracyOf(predicted, test.labels, classes.length, population.groups),
  };
}

/** Trains the trunk and the baseline, and gives a function that grows a branch from the same fork. */
export async function runBaseline(federation: Federation, experiment: Experiment, options: RunOptions = {}) {
  const baseline = await finish(federation, BASELINE, experiment, options);
  return {
    baseline: baseline.result,
    async runBranch(treatment: Treatment): Promise<BranchResult & { vetoed: number; pairs: ClassPair[] }> {
      const { fork, lineage, result, accuracy } = await finish(federation, treatment, experiment, options);
      const moves = await fork.movesIn(lineage, options.signal);
      const pairs = pairArms(federation.population.dataset.test.labels, baseline.accuracy, accuracy);
      const vetoed = await fork.countVetoed(treatment, options.signal);
      return { ...result, relabelled: totalMoves(moves), vetoed, moves, pairs: pairs as ClassPair[] };
    },
  };
}

/** The baseline, and the branch that the experiment asks for. */
export async function runArms(
  federation: Federation,
  experiment: Experiment,
  options?: TrainingOptions,
): Promise<Arms> {
  const { baseline, runBranch } = await runBaseline(federation, experiment, options);
  const { pairs, ...fedrela } = await runBranch(treatmentOf(experiment));
  return { federation, baseline, fedrela, pairs };
}

/** The result of `fedrela-lab run --json`. */
export async function runExperiment(
  federation: Federation,
  experiment: Experiment,
  options?: TrainingOptions,
): Promise<Result> {
  return resultOf(await runArms(federation, experiment, options));
}
