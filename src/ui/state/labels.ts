/** The labels that a τ gives, worked out on this side from the clients' scores so that they follow every frame. */
import { LRUCache } from 'lru-cache';
import type { Population } from '../../experiment/setup/population';
import { newLabels, type Relabelling } from '../../federation/treatment';
import type { Scores } from '../../relabel/reallocator';
import type { Run } from './frame';

export interface Move {
  /** Its row in the training set. */
  sample: number;
  client: number;
  /** Its row on that client. */
  row: number;
  from: number;
  to: number;
}

export interface Labelling {
  /** By client. */
  labels: Map<number, Uint16Array>;
  moves: Move[];
}

/** Defaults such as the client to show are chosen at this τ, so that they hold still during a drag. */
export const REFERENCE_TAU = 5;

const recent = new WeakMap<Map<number, Scores>, LRUCache<string, Labelling>>();

function label(
  scores: Map<number, Scores>,
  { clientRows }: Population,
  relabelling: Relabelling,
  seed: number,
): Labelling {
  const labelling: Labelling = { labels: new Map(), moves: [] };
  for (const [client, own] of scores) {
    const labels = newLabels(own, clientRows[client], relabelling, seed);
    labelling.labels.set(client, labels);
    for (let row = 0; row < labels.length; row++) {
      if (labels[row] === own.labels[row]) continue;
      labelling.moves.push({
        sample: clientRows[client][row],
        client,
        row,
        from: own.labels[row],
        to: labels[row],
      });
    }
  }
  return labelling;
}

/** The same object for the same τ, so it is safe in a selector. Undefined before the fork. */
export function labellingAt({ scores, population, experiment }: Run, tau: number): Labelling | undefined {
  if (!scores) return undefined;
  const { rule } = experiment.relabel;
  const known = recent.get(scores) ?? new LRUCache<string, Labelling>({ max: 6 });
  const key = `${rule} ${tau}`;
  const labelling = known.get(key) ?? label(scores, population, { rule, tau }, experiment.seed);
  recent.set(scores, known.set(key, labelling));
  return labelling;
}

/** The most frequent value, the first of them on ties. */
export function mostFrequent(values: number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
