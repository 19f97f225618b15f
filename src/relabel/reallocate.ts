/** The re-allocator for callers outside the app: plain arrays in and out, and every input checked. */
import { InputError } from '../data/input-error';
import { SUM_TOLERANCE } from '../data/limits';
import { indices, sum, toRows } from '../math/arrays';
import type { Variant } from './equations';
import {
  type Draws,
  drawLabels,
  ratesAt,
  type Scores,
  scoreClient,
  seededDraws,
  thresholdsAt,
} from './reallocator';

type Matrix = readonly ArrayLike<number>[];

export interface ReallocateInput {
  /** Q: for each of one client's samples, the global model's probability of each class. */
  posteriors: Matrix;
  /** Each sample's class, as an index into its row of `posteriors`. */
  labels: ArrayLike<number>;
  /** A percentage, from 0 to 100. */
  tau: number;
  /** `paper` (the default) follows the text, `authors` their published code. */
  variant?: Variant;
  /** Seeds the draws, which are keyed by row and class. A 32-bit whole number; the default is 0. */
  seed?: number;
  /** In place of a seed: your own uniform numbers in [0, 1), shaped like `posteriors`. */
  draws?: Matrix;
}

export interface Reallocation {
  /** Eq. 3, as [sample][class]. */
  z: number[][];
  /** For each class, the z-score that a sample must exceed. */
  thresholds: number[];
  /** Eq. 4's w, for each class. */
  weights: number[];
  /** Eq. 5's ρ, as [sample][class]. */
  rates: number[][];
  /** The new labels. */
  labels: number[];
}

const MAX_CLASSES = 2 ** 16;

function demand(condition: boolean, message: string): asserts condition {
  if (!condition) throw new InputError(message);
}

export function checkSettings(tau: number, variant: string, seed: number): void {
  demand(
    Number.isFinite(tau) && tau >= 0 && tau <= 100,
    `tau must be a percentage from 0 to 100, not ${tau}.`,
  );
  demand(variant === 'paper' || variant === 'authors', `variant must be paper or authors, not ${variant}.`);
  demand(
    Number.isInteger(seed) && seed >= 0 && seed < 2 ** 32,
    `seed must be a whole number from 0 to ${2 ** 32 - 1}, not ${seed}.`,
  );
}

function flatten(name: string, matrix: Matrix, rows: number, classes: number, hint = ''): Float64Array {
  demand(matrix?.length === rows, `${name} must have one row for each of the ${rows} labels.`);
  const flat = new Float64Array(rows * classes);
  for (let row = 0; row < rows; row++) {
    demand(
      matrix[row]?.length === classes,
      `${name}[${row}] must hold ${classes} numbers, one for each class.`,
    );
    for (let column = 0; column < classes; column++) {
      const value = matrix[row][column];
      if (!(typeof value === 'number' && value >= 0 && value <= 1)) {
        throw new InputError(`${name}[${row}][${column}] is ${value}, not a number from 0 to 1.${hint}`);
      }
      flat[row * classes + column] = value;
    }
  }
  return flat;
}

/** Every step's result at one τ. */
export function reallocationAt(scores: Scores, tau: number, draws: Draws): Reallocation {
  const rates = ratesAt(scores, tau);
  return {
    z: toRows(scores.z, scores.classes),
    thresholds: thresholdsAt(scores, tau),
    weights: scores.weights,
    rates: toRows(rates, scores.classes),
    labels: [...drawLabels(scores, rates, draws)],
  };
}

/**
 * Runs FedReLa's label re-allocator on one client's samples. The input is not changed.
 * @throws InputError, naming the value at fault.
 */
export function reallocate(input: ReallocateInput): Reallocation {
  const { posteriors, labels, tau, variant = 'paper', seed = 0, draws } = input;
  checkSettings(tau, variant, seed);
  demand(input.seed === undefined || draws === undefined, 'Give either seed or draws, not both.');
  demand(Array.isArray(posteriors), 'posteriors must be an array of rows.');
  demand(typeof labels?.length === 'number', 'labels must be an array of class indices.');
  const rows = labels.length;
  // A client may be empty, and then sits out.
  if (rows === 0 && posteriors.length === 0)
    return { z: [], thresholds: [], weights: [], rates: [], labels: [] };

  const classes = posteriors[0]?.length;
  demand(
    classes >= 1 && classes <= MAX_CLASSES,
    'Each row of posteriors must hold one probability for each class.',
  );
  const flat = flatten('posteriors', posteriors, rows, classes, ' If these are logits, apply softmax first.');
  for (let row = 0; row < rows; row++) {
    const total = sum(posteriors[row]);
    const label = labels[row];
    demand(Math.abs(total - 1) <= SUM_TOLERANCE, `posteriors[${row}] sums to ${total}, not 1.`);
    demand(
      Number.isInteger(label) && label >= 0 && label < classes,
      `labels[${row}] is ${label}, not a class index from 0 to ${classes - 1}.`,
    );
  }
  const given = draws && flatten('draws', draws, rows, classes);
  const draw: Draws = given
    ? (row, column) => given[row * classes + column]
    : seededDraws(seed, indices(rows));
  return reallocationAt(scoreClient(flat, Uint16Array.from(labels), classes, variant), tau, draw);
}
