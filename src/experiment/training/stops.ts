/** Which of the slider's values of τ to train before anyone asks for them. */
import { forwardCost } from '../../engines/model';
import { indices, sum } from '../../math/arrays';
import type { Experiment } from '../settings/experiment';
import { checkpointBytes } from './checkpoints';
import type { Federation, Fork } from './federation';

/** The end of the slider. It stops at every tenth. */
export const SLIDER_MAX_TAU = 50;
/** In an order that gives the curve its shape early. Even the slowest data gets these. */
const LANDMARKS = [0, 10, 30, 2, 50, 20, 5, 1];
const SPACINGS_IN_TENTHS = [1, 2, 5, 10, 25];

/** In multiply-adds of the forward pass: some seconds of a laptop. */
const WORK_BUDGET = 2e10;
/** Whatever its size, a client's turn costs about this much. */
const TURN_COST = 2e4;
/** The rest is left to the values of τ that lie between the stops. */
const CACHE_SHARE = 0.6;

/** Roughly the forward multiply-adds of one branch. */
export function branchCost(
  { deployment, population }: Federation,
  { training, relabel }: Experiment,
): number {
  const epoch = sum(population.trainCounts) * forwardCost(deployment.plan.model);
  return (training.epochs * epoch + TURN_COST * deployment.active.length) * (training.rounds - relabel.round);
}

/** The landmarks, then as many evenly spaced stops as time and the cache allow, nearest the experiment's τ first. */
export function stopsToPrepare(federation: Federation, fork: Fork, experiment: Experiment): number[] {
  const { training, relabel } = experiment;
  const branchBytes = checkpointBytes(fork.checkpoint) * (training.rounds - relabel.round);
  const affordable = Math.min(
    federation.deployment.engine === 'simd' ? WORK_BUDGET / branchCost(federation, experiment) : 0,
    (CACHE_SHARE * fork.cache.maxSize) / branchBytes,
  );
  const tenths = SPACINGS_IN_TENTHS.find((spacing) => (10 * SLIDER_MAX_TAU) / spacing <= affordable);
  const stops = tenths ? indices((10 * SLIDER_MAX_TAU) / tenths + 1).map((at) => (at * tenths) / 10) : [];
  stops.sort((a, b) => Math.abs(a - relabel.tau) - Math.abs(b - relabel.tau));
  return [...new Set([relabel.tau, ...LANDMARKS, ...stops])];
}
