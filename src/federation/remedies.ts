/**
 * FedReLa's rivals: remedies for imbalance that a client applies by its own class counts. They act in
 * training only, and send nothing.
 */
import { logCounts } from '../algorithms/fedetf';
import { rowsByLabel } from '../math/arrays';
import type { Random } from '../math/random';

export const REMEDY_NAMES = ['balanced-softmax', 'fedlc', 'oversample'] as const;
export type RemedyName = (typeof REMEDY_NAMES)[number];

interface Remedy {
  title: string;
  /** One sentence for the page. */
  summary: string;
  /** Added to the logits. They replace any that the algorithm has of its own. */
  logitOffsets?(classCounts: readonly number[]): Float32Array;
  /** The rows of one epoch, in place of a shuffle. */
  drawEpoch?(labels: Uint16Array, classes: number, random: Random): Uint32Array;
}

/** FL-bench's count for a class that a client lacks. It all but removes the class from the softmax. */
const FEDLC_ABSENT_COUNT = 1e-8;

/** Each row's chance is in proportion to 1 / its class's count: a class by chance, then one of its rows. */
function drawEvenly(labels: Uint16Array, classes: number, random: Random): Uint32Array {
  const present = rowsByLabel(labels, classes).filter((rows) => rows.length > 0);
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  return new Uint32Array(labels.length).map(() => pick(pick(present)));
}

export const REMEDIES: Record<RemedyName, Remedy> = {
  'balanced-softmax': {
    title: 'Balanced softmax',
    summary: 'While it trains, each client adds the logarithm of its own count of a class to that logit.',
    logitOffsets: logCounts,
  },
  fedlc: {
    title: 'FedLC',
    summary:
      'While it trains, each client lowers the logits of the classes that it has few of, and leaves out those that it lacks.',
    logitOffsets: (counts) => Float32Array.from(counts, (count) => -((count || FEDLC_ABSENT_COUNT) ** -0.25)),
  },
  oversample: {
    title: 'Oversampling',
    summary: 'Each client draws its batches so that all the classes that it has come up equally often.',
    drawEpoch: drawEvenly,
  },
};
