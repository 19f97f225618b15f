/** A whole experiment, start to finish: the trunk, the baseline, and any number of branches. */
import type { Traffic } from '../federation/protocol';
import { type Treatment, treatmentOf } from '../federation/treatment';
import type { Federation } from './federation';
import type { Job, Lineage } from './lineage';
import { type Accuracy, meanAccuracy } from './metrics';
import type { Experiment } from './settings/experiment';

export interface ArmResult extends Accuracy {
  /** Summed over the rounds after the fork. */
  bytes: Traffic;
  /** The mean of the last ten rounds, or of all since the fork if those are fewer. Only grids ask for it. */
  lastTen?: Accuracy;
}

export interface BranchResult extends ArmResult {
  relabelled: number;
}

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

/** Trains the trunk and the baseline, and gives a function that grows a branch from the same fork. */
export async function runBaseline(
  federation: Federation,
  { training, relabel }: Experiment,
  { withLastTen, ...job }: Job & { withLastTen?: boolean } = {},
) {
  const firstTested = withLastTen ? Math.max(training.rounds - 9, relabel.round + 1) : training.rounds;
  const finish = async (lineage: Lineage): Promise<ArmResult> => {
    const tested: Accuracy[] = [];
    for (let round = firstTested; round <= training.rounds; round++)
      tested.push(await lineage.run(round, job));
    return {
      ...tested[tested.length - 1],
      bytes: totalTraffic(lineage, relabel.round, training.rounds),
      ...(withLastTen && { lastTen: meanAccuracy(tested) }),
    };
  };
  const fork = await federation.forkAt(relabel.round, relabel.variant, job);
  return {
    baseline: await finish(federation.baseline),
    async runBranch(treatment: Treatment): Promise<BranchResult> {
      const branch = fork.branch(treatment);
      return { ...(await finish(branch)), relabelled: await fork.countRelabelled(branch, job.signal) };
    },
  };
}

/** The result of `fedrela-lab run --json`. */
export async function runExperiment(federation: Federation, experiment: Experiment, job?: Job) {
  const { dataset, trainCounts } = federation.population;
  const { baseline, runBranch } = await runBaseline(federation, experiment, job);
  return {
    classes: dataset.classes,
    ...(dataset.table && { features: dataset.table.features }),
    dataCounts: dataset.dataCounts,
    trainCounts,
    baseline,
    fedrela: await runBranch(treatmentOf(experiment)),
  };
}

export type Result = Awaited<ReturnType<typeof runExperiment>>;
