/** The labels that training sees in one small circle. */
import type { Population } from '../../../../experiment/setup/population';
import { argmax, countLabels } from '../../../../math/arrays';
import type { Point } from '../../../kit/canvas';
import type { Move } from '../../../state/labels';
import type { Ground } from './ground';

/** Of the picture's side. */
const RADIUS_SHARE = 0.07;
const MOST_TRIED = 100;

export interface Vote {
  samples: number[];
  /** By class. */
  counts: number[];
  /** The classes with most samples in the circle: of the rare ones, and of the others. */
  rare: number;
  other: number;
}

export const lensRadius = ({ picture: { focus } }: Ground) => RADIUS_SHARE * (focus.right - focus.left);

/** The labels of a vote's samples, once some have new ones. */
export function countsAfter({ samples, counts }: Vote, moves: readonly Move[]): number[] {
  const inside = new Set(samples);
  const after = [...counts];
  for (const { from, to } of moves.filter(({ sample }) => inside.has(sample))) {
    after[from]--;
    after[to]++;
  }
  return after;
}

export function voteAt(population: Population, ground: Ground, rare: number[], { x, y }: Point): Vote {
  const { values } = ground;
  const reach = lensRadius(ground) ** 2;
  const isInside = (sample: number) =>
    (values[2 * sample] - x) ** 2 + (values[2 * sample + 1] - y) ** 2 <= reach;
  const samples = population.clientRows.flatMap((rows) => [...rows.filter(isInside)]);
  const counts = countLabels(
    samples.map((sample) => population.dataset.train.labels[sample]),
    population.trainCounts.length,
  );
  const best = (isRare: boolean) =>
    argmax(counts.map((count, label) => (rare.includes(label) === isRare ? count : -1)));
  return { samples, counts, rare: best(true), other: best(false) };
}

/** Round a rare sample: a place that is typical of its class, and where it is clearly outvoted all the same. */
export function contestedPoint(population: Population, ground: Ground, rare: number[]): Point {
  const { clientRows, dataset, trainCounts } = population;
  const { left, right, bottom, top } = ground.picture.focus;
  const tried = clientRows
    .flatMap((rows) => [...rows].filter((sample) => rare.includes(dataset.train.labels[sample])))
    .slice(0, MOST_TRIED)
    .map((sample) => ({ x: ground.values[2 * sample], y: ground.values[2 * sample + 1] }));
  const merits = tried.map((point) => {
    const vote = voteAt(population, ground, rare, point);
    const [own, other] = [vote.rare, vote.other].map((label) => vote.counts[label]);
    return Number(other >= 2 * own) + own / trainCounts[vote.rare] - other / trainCounts[vote.other];
  });
  return tried[argmax(merits)] ?? { x: (left + right) / 2, y: (bottom + top) / 2 };
}
