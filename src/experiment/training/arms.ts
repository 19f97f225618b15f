/** The one way from a fork to results. The page, the command line, grids and cross-validation all come through here. */
import type { Treatment } from '../../federation/treatment';
import type { Accuracy } from '../results/metrics';
import type { Experiment } from '../settings/experiment';
import type { Federation, Fork } from './federation';
import type { Lineage, TrainingOptions } from './lineage';

export const BASELINE: Treatment = { rule: 'none' };

export interface TrainedArm {
  lineage: Lineage;
  /** After the last round. */
  accuracy: Accuracy;
}

export interface ArmOptions extends TrainingOptions {
  /** Called once the shared rounds are trained, before any arm goes on from them. */
  onFork?(fork: Fork): void | Promise<void>;
}

/** Trains the shared rounds, then an arm for each treatment, side by side. Whatever is cached takes no time. */
export async function trainArms(
  federation: Federation,
  { training, relabel }: Experiment,
  treatments: readonly Treatment[],
  { onFork, ...options }: ArmOptions = {},
): Promise<{ fork: Fork; arms: TrainedArm[] }> {
  if ((options.testFrom ?? Infinity) <= relabel.round) await federation.baseline.run(relabel.round, options);
  const fork = await federation.forkAt(relabel.round, relabel.variant, options);
  await onFork?.(fork);
  const arms = await Promise.all(
    treatments.map(async (treatment) => {
      const lineage = treatment === BASELINE ? federation.baseline : fork.branch(treatment);
      return { lineage, accuracy: await lineage.run(training.rounds, options) };
    }),
  );
  return { fork, arms };
}
