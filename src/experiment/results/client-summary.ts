/** What class counts and client sizes say of a move. */
import { indices } from '../../math/arrays';
import { quota } from '../../relabel/equations';

/** τ% of its samples is less than one, so no row passes a threshold. */
export function isTooSmall(samples: number, tau: number): boolean {
  return samples > 0 && tau > 0 && quota(tau, samples) === 0;
}

/** The paper's Remark 1: rarer on the client, but more common in the federation. */
export function isTowardCommon(trainCounts: readonly number[], { from, to }: { from: number; to: number }) {
  return trainCounts[to] > trainCounts[from];
}

/** The classes from the most common to the rarest; equal ones keep their order. */
export function byCommonness(trainCounts: readonly number[]): number[] {
  return indices(trainCounts.length).sort((a, b) => trainCounts[b] - trainCounts[a]);
}
