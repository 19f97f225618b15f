/** A whole experiment, start to finish: the trunk, the baseline, and any number of branches. */
import type { Traffic } from '../federation/protocol';
import { type Treatment, treatmentOf } from '../federation/treatment';
import { toRows } from '../math/arrays';
import type { Checkpoint } from './checkpoints';
import { confusionOf } from './confusion';
import type { Federation } from './federation';
import type { Job, Lineage } from './lineage';
import { type Accuracy, accuracyOf, meanAccuracy } from './metrics';
import { totalMoves } from './moves';
import { type ClassPair, pairArms } from './outcome';
import { type ArmResult, type Arms, armScores, type BranchResult, type Result, resultOf } from './result';
import type { Experiment } from './settings/experiment';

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

type RunJob = Job & { withLastTen?: boolean };

/** Trains a lineage to its end, and gives its result with the accuracy that pairs it with another. */
async function finish(
  { inspector, population }: Federation,
  lineage: Lineage,
  { training, relabel }: Experiment,
  { withLastTen, ...job }: RunJob,
) {
  // Held here, as one too large for the cache would have to be trained again.
  let last: Checkpoint | undefined;
  const onTested = (checkpoint: Checkpoint) => {
    last = checkpoint;
    job.onTested?.(checkpoint);
  };
  const firstTested = withLastTen ? Math.max(training.rounds - 9, relabel.round + 1) : training.rounds;
  const tested: Accuracy[] = [];
  for (let round = firstTested; round <= training.rounds; round++)
    tested.push(await lineage.run(round, { ...job, onTested }));

  const weights =
    last?.round === training.rounds ? last.weights : await lineage.weightsAt(training.rounds, job);
  const [predicted] = await inspector.classifyTest([weights], job.signal);
  const { test, classes } = population.dataset;
  const { counts } = confusionOf(predicted, test.labels, classes.length);
  const result: ArmResult = {
    ...armScores(toRows(counts, classes.length), population),
    bytes: totalTraffic(lineage, relabel.round, training.rounds),
    ...(withLastTen && { lastTen: meanAccuracy(tested) }),
  };
  return { result, accuracy: accuracyOf(predicted, test.labels, classes.length, population.groups) };
}

/** Trains the trunk and the baseline, and gives a function that grows a branch from the same fork. */
export async function runBaseline(federation: Federation, experiment: Experiment, job: RunJob = {}) {
  const fork = await federation.forkAt(experiment.relabel.round, experiment.relabel.variant, job);
  const baseline = await finish(federation, federation.baseline, experiment, job);
  return {
    baseline: baseline.result,
    async runBranch(treatment: Treatment): Promise<BranchResult & { pairs: ClassPair[] }> {
      const branch = fork.branch(treatment);
      const { result, accuracy } = await finish(federation, branch, experiment, job);
      const moves = await fork.movesIn(branch, job.signal);
      const pairs = pairArms(federation.population.dataset.test.labels, baseline.accuracy, accuracy);
      return { ...result, relabelled: totalMoves(moves), moves, pairs: pairs as ClassPair[] };
    },
  };
}

/** The baseline, and the branch that the experiment asks for. */
export async function runArms(federation: Federation, experiment: Experiment, job?: Job): Promise<Arms> {
  const { baseline, runBranch } = await runBaseline(federation, experiment, job);
  const { pairs, ...fedrela } = await runBranch(treatmentOf(experiment));
  return { federation, baseline, fedrela, pairs };
}

/** The result of `fedrela-lab run --json`. */
export async function runExperiment(
  federation: Federation,
  experiment: Experiment,
  job?: Job,
): Promise<Result> {
  return resultOf(await runArms(federation, experiment, job));
}
