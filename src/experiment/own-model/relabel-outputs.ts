/** The re-allocator on a user's own model outputs, with no training: for the page and for `relabel`. */
import type { Posteriors } from '../../data/posteriors/posteriors';
import type { Variant } from '../../relabel/equations';
import { type Reallocation, reallocationAt } from '../../relabel/reallocate';
import { type Scores, scoreClient, seededDraws } from '../../relabel/reallocator';

export interface ScoredClient {
  name: string;
  /** Indices into the file's data rows. They key the draws: `seededDraws(seed, rows)`. */
  rows: Uint32Array;
  scores: Scores;
}

/** What `relabel --json` prints. */
export interface RelabelResult {
  clients: ({ client: string; rows: number[] } & Reallocation)[];
}

/** The part that does not depend on τ. */
export function scoreOwnModel({ classes, clients }: Posteriors, variant: Variant): ScoredClient[] {
  return clients.map(({ name, rows, labels, posteriors }) => ({
    name,
    rows,
    scores: scoreClient(posteriors, labels, classes.length, variant),
  }));
}

export function relabelOwnModel(clients: ScoredClient[], tau: number, seed: number): RelabelResult {
  return {
    clients: clients.map(({ name, rows, scores }) => ({
      client: name,
      rows: [...rows],
      ...reallocationAt(scores, tau, seededDraws(seed, rows)),
    })),
  };
}
