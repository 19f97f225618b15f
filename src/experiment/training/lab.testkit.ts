import { withLab } from '../../cli/node-lab';
import { resolve, validate } from '../settings/schema';
import { runExperiment } from './run';

/** A scene small enough to run many times. */
export const SMALL = {
  'data.size': 200,
  'imbalance.ratio': 10,
  'clients.count': 5,
  'training.rounds': 12,
  'relabel.round': 7,
};

export const experimentOf = (choices = {}) => resolve(validate(choices));

/** Runs on real worker threads. */
export function runWith(choices = {}, workers = 2) {
  const experiment = experimentOf(choices);
  return withLab({ workers }, async (lab) =>
    runExperiment(await lab.prepare(experiment, 'simd'), experiment),
  );
}

/** The last weights of the baseline, or of the branch at a τ. */
export async function finalWeights(lab, choices, tau?: number) {
  const experiment = experimentOf(choices);
  const { training, relabel } = experiment;
  const federation = await lab.prepare(experiment, 'simd');
  if (tau === undefined) return federation.baseline.weightsAt(training.rounds);
  const fork = await federation.forkAt(relabel.round, relabel.variant);
  return fork.branch({ rule: relabel.rule, tau }).weightsAt(training.rounds);
}

export function largestDifference(a, b) {
  return a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
}
