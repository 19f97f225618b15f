/** The labels that a treatment gives, remembered so that selectors can ask in every frame of a drag. */
import { LRUCache } from 'lru-cache';
import { type Labelling, labellingOf } from '../../experiment/training/labelling';
import { type Treatment, treatmentOf } from '../../federation/treatment';
import type { Move } from '../../relabel/moves';
import type { Scores } from '../../relabel/reallocator';
import type { Run } from './frame';

export type { Labelling, Move };

/** Defaults such as the client to show are chosen at this τ, so that they hold still during a drag. */
export const REFERENCE_TAU = 5;

const recent = new WeakMap<Map<number, Scores>, LRUCache<string, Labelling>>();

/** A number is the run's own treatment at that τ. The same object for the same question; undefined before the fork. */
export function labellingAt(
  { scores, population, experiment }: Run,
  at: number | Treatment,
): Labelling | undefined {
  if (!scores) return undefined;
  const treatment = typeof at === 'number' ? treatmentOf(experiment, at) : at;
  const known = recent.get(scores) ?? new LRUCache<string, Labelling>({ max: 10 });
  const key = JSON.stringify(treatment);
  const labelling = known.get(key) ?? labellingOf(scores, population, treatment, experiment.seed);
  recent.set(scores, known.set(key, labelling));
  return labelling;
}

/** The most frequent value, the first of them on ties. */
export function mostFrequent(values: number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
