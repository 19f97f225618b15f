/** Checkpoints, kept within a memory budget. One that is dropped can always be trained again. */
import { LRUCache } from 'lru-cache';
import type { Memories } from '../../federation/channel';
import type { GlobalState } from '../../federation/server';
import { sum } from '../../math/arrays';

/** Never changed, so branches share what they have in common. */
export interface Checkpoint extends GlobalState {
  /** Left out of most checkpoints of an algorithm whose clients keep much. Those only serve to be looked at. */
  memories?: Memories;
}

export const CACHE_BUDGET_BYTES = 256 * 2 ** 20;

/** Roughly what the objects around the arrays take. */
const OVERHEAD_BYTES = 1000;

export function checkpointBytes({ weights, server, memories = [] }: Checkpoint): number {
  const bytesOf = (array: ArrayLike<number> = []) =>
    ArrayBuffer.isView(array) ? array.byteLength : 8 * array.length;
  return (
    OVERHEAD_BYTES + sum([weights, ...memories, ...Object.values(server)].map((array) => bytesOf(array)))
  );
}

export type CheckpointCache = LRUCache<string, Checkpoint> & { readonly maxSize: number };

export function createCheckpointCache(budgetBytes: number): CheckpointCache {
  const maxSize = Math.floor(budgetBytes);
  // One that is larger than the budget is kept alone: its run holds it anyway, and must be able to go on from it.
  return new LRUCache<string, Checkpoint>({
    maxSize,
    sizeCalculation: (checkpoint) => Math.min(checkpointBytes(checkpoint), maxSize),
  });
}
