import type { Frame } from '../state/frame';
import { labellingAt, type Move, REFERENCE_TAU } from '../state/labels';

const movesOf = new WeakMap<object, Move[] | undefined>();

/** The same list for the same scores, so that the samples chosen by it hold still during a drag. */
export function referenceMoves(frame: Frame): Move[] | undefined {
  const { scores } = frame;
  if (scores && !movesOf.has(scores)) movesOf.set(scores, labellingAt(frame, REFERENCE_TAU)?.moves);
  return scores && movesOf.get(scores);
}
