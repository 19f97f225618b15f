/**
 * The re-allocator's mathematics, one function per equation of the paper. Matrices are flat and
 * row-major: n samples (or C labels) by C classes.
 */

/** `paper` follows the text; `authors` follows their published code where its arithmetic differs. */
export type Variant = 'paper' | 'authors';

/** Keeps z finite where a label's posteriors are all the same. */
const DEVIATION_FLOOR = 1e-6;

export interface LabelMoments {
  /** [label, class] */
  means: Float64Array;
  deviations: Float64Array;
}

/** Eq. 3's μ and σ: each column of Q over the rows that share a label. */
export function labelMoments(
  posteriors: ArrayLike<number>,
  labels: ArrayLike<number>,
  counts: readonly number[],
  variant: Variant,
): LabelMoments {
  const classes = counts.length;
  const sumByLabel = (term: (value: number, cell: number) => number) => {
    const sums = new Float64Array(classes * classes);
    for (let row = 0; row < labels.length; row++) {
      for (let column = 0; column < classes; column++) {
        const cell = labels[row] * classes + column;
        sums[cell] += term(posteriors[row * classes + column], cell);
      }
    }
    return sums;
  };
  const countAt = (cell: number) => counts[Math.floor(cell / classes)];
  const lostDegrees = variant === 'paper' ? 1 : 0;

  const means = sumByLabel((value) => value).map((total, cell) => total / Math.max(countAt(cell), 1));
  const deviations = sumByLabel((value, cell) => (value - means[cell]) ** 2).map((squares, cell) =>
    Math.max(Math.sqrt(squares / Math.max(countAt(cell) - lostDegrees, 1)), DEVIATION_FLOOR),
  );
  return { means, deviations };
}

/** Eq. 3: how unusual each posterior is among the samples with the same label. */
export function zScores(
  posteriors: ArrayLike<number>,
  labels: ArrayLike<number>,
  { means, deviations }: LabelMoments,
  classes: number,
): Float64Array {
  const z = new Float64Array(posteriors.length);
  for (let row = 0; row < labels.length; row++) {
    for (let column = 0; column < classes; column++) {
      const cell = labels[row] * classes + column;
      z[row * classes + column] = (posteriors[row * classes + column] - means[cell]) / deviations[cell];
    }
  }
  return z;
}

/** Appendix B.3: how many rows of a column may lie above its threshold. τ is a percentage. */
export function quota(tau: number, rows: number): number {
  // The nudge undoes binary rounding: 9.2 · 750 / 100 is 69, not 68.999….
  return Math.max(Math.min(Math.floor((tau * rows) / 100 + 1e-9), rows - 1), 0);
}

/** Eq. 4's w: 1 for the client's rarest class, absent ones included, and 0 for its most common. */
export function classWeights(counts: readonly number[]): number[] {
  const fewest = Math.min(...counts);
  const range = Math.max(...counts) - fewest;
  return counts.map((count) => (range === 0 ? 1 : 1 - (count - fewest) / range));
}

/** Eq. 4's ϖ: positive only toward a class that is rarer on this client. */
export function moveWeight(weights: readonly number[], from: number, to: number): number {
  return Math.max(weights[to] - weights[from], 0);
}

/** Eq. 5's first factor: 0 up to the threshold, then rising toward 1. */
export function squash(z: number, threshold: number): number {
  return Math.max(Math.tanh(z - threshold), 0);
}

/** Eq. 5: the chance ρ that a class fires for a sample. */
export function rate(z: number, threshold: number, weight: number): number {
  return squash(z, threshold) * weight;
}

/** Algorithm 1: one sample's label, from its ρ and a uniform draw for each class. */
export function drawLabel(
  label: number,
  rates: ArrayLike<number>,
  draw: (column: number) => number,
  variant: Variant,
): number {
  let winner = -1;
  let anyFired = false;
  for (let column = 0; column < rates.length; column++) {
    if (rates[column] <= 0) continue;
    const fired = rates[column] > draw(column);
    anyFired ||= fired;
    const competes = fired || variant === 'paper';
    if (competes && (winner < 0 || rates[column] > rates[winner])) winner = column;
  }
  return anyFired ? winner : label;
}
