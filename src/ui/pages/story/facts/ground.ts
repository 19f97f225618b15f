/** Where the story's pictures put each training sample. */
import { quantile } from 'd3-array';
import { clamp } from '../../../../math/arrays';
import { randomStream } from '../../../../math/random';
import type { Scores } from '../../../../relabel/reallocator';
import type { Frame, PlanePicture } from '../../../state/frame';
import type { Sides } from './sides';

export interface Ground {
  /** An x and a y for each row of the training set. */
  values: ArrayLike<number>;
  /** With the baseline's boundary alone. */
  picture: PlanePicture;
  /** Data that is not 2-D is laid out by the model's belief, and the height of a sample means nothing. */
  isStrip: boolean;
}

/** Keeps the logarithm of a belief finite. */
const LEAST_BELIEF = 1e-30;

/** Of these classes, the one that the model of the re-labelling round believes in most, for one of a client's rows. */
export function likeliest({ posteriors, classes }: Scores, row: number, among: readonly number[]) {
  const belief = (label: number) => posteriors[row * classes + label];
  const label = among.reduce((best, other) => (belief(other) > belief(best) ? other : best));
  return { label, belief: belief(label) };
}

/** How far that model leans to some classes and from others: the logarithm of the odds. */
export function lean(scores: Scores, row: number, to: readonly number[], from: readonly number[]): number {
  const [own, other] = [to, from].map((among) =>
    Math.max(likeliest(scores, row, among).belief, LEAST_BELIEF),
  );
  return Math.log(own / other);
}

const square = (reach: number) => ({ left: -reach, right: reach, bottom: -reach, top: reach });

function strip({ population, scores, experiment }: Frame, { rare, all }: Sides): Ground {
  const others = all.filter((label) => !rare.includes(label));
  const leans = new Float32Array(population.dataset.train.count).fill(Number.NaN);
  for (const [client, own] of scores ?? []) {
    for (const [row, sample] of population.clientRows[client].entries())
      leans[sample] = lean(own, row, rare, others);
  }
  const [low, high] = [Math.min(quantile(leans, 0.02) ?? 0, -1), Math.max(quantile(leans, 1) ?? 0, 1)];
  const across = (value: number) => clamp((2 * (value - low)) / (high - low) - 1, -1.02, 1) * 0.95;
  const random = randomStream(experiment.seed, 'display');
  const values = new Float32Array(2 * leans.length).map((_, at) =>
    at % 2 ? 1.8 * (random() - 0.5) : across(leans[at / 2]),
  );
  const baseline = { areas: [], borders: [Float32Array.of(across(0), -2, across(0), 2)] };
  return {
    values,
    picture: { kind: 'plane', focus: square(1), extent: square(1.6), baseline },
    isStrip: true,
  };
}

export function planeGround({
  population,
  picture,
}: Pick<Frame, 'population' | 'picture'>): Ground | undefined {
  if (picture.kind !== 'plane') return undefined;
  const { focus, extent, baseline } = picture;
  return {
    values: population.dataset.train.values,
    picture: { kind: 'plane', focus, extent, baseline },
    isStrip: false,
  };
}

export function groundOf(frame: Frame, sides: Sides): Ground {
  return planeGround(frame) ?? strip(frame, sides);
}
