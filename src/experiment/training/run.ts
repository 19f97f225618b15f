/** A whole experiment, start to finish: the trunk, the baseline, and any number of branches. */
import { addTraffic } from '../../federation/polls';
import type { Traffic } from '../../federation/protocol';
import { type Treatment, treatmentOf } from '../../federation/treatment';
import { type Accuracy, meanAccuracy } from '../results/metrics';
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
import { BASELINE } from './arms';
import type { Federation } from './federation';
import { finishArm } from './finish';
import type { Lineage, TrainingOptions } from './lineage';

export function roundsToTrain({ training, relabel }: Experiment, branches: number): number {
  return training.rounds + branches * (training.rounds - relabel.round);
}

export function totalTraffic(lineage: Lineage, from: number, to: number): Traffic {
  return addTraffic(lineage.traffic.slice(from, to).filter((traffic) => traffic !== undefined));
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
  const testFrom = withLastTen ? Math.max(training.rounds - 9, relabel.round + 1) : training.rounds;
  const { fork, lineage, tested, shift } = await finishArm(federation, experiment, treatment, {
    ...options,
    testFrom,
  });
  const trained = totalTraffic(lineage, relabel.round, training.rounds);
  const lastTen = lineage.accuracy.slice(testFrom, training.rounds + 1) as Accuracy[];
  const result: ArmResult = {
    ...armScores(tested.confusion, federation.population),
    bytes: shift ? addTraffic([trained, shift.traffic]) : trained,
    ...(shift && { strength: shift.strength }),
    ...(withLastTen && { lastTen: meanAccuracy(lastTen) }),
  };
  return { fork, lineage, result, accuracy: tested.accuracy };
}

/** Trains the trunk and the baseline, and gives a function that grows a branch from the same fork. */
export async function runBaseline(federation: Federation, experiment: Experiment, options: RunOptions = {}) {
  const baseline = await finish(federation, BASELINE, experiment, options);
  return {
    baseline: baseline.result,
    async runBranch(treatment: Treatment): Promise<BranchResult & { vetoed: number; pairs: ClassPair[] }> {
      const { fork, lineage, result, accuracy } = await finish(federation, treatment, experiment, options);
      const moves = await fork.movesIn(lineage, options.signal);
      const pairs = pairArms(federation.population.dataset, baseline.accuracy, accuracy);
      const vetoed = await fork.countVetoed(treatment, options.signal);
      return { ...result, relabelled: totalMoves(moves), vetoed, moves, pairs: pairs as ClassPair[] };
    },
  };
}

/** The baseline, and the branch that the experiment asks for or another in its place. */
export async function runArms(
  federation: Federation,
  experiment: Experiment,
  options?: TrainingOptions,
  treatment: Treatment = treatmentOf(experiment),
): Promise<Arms> {
  const { baseline, runBranch } = await runBaseline(federation, experiment, options);
  const { pairs, ...fedrela } = await runBranch(treatment);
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
