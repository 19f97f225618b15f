/** One client's re-allocator, in two stages so that a new τ repeats only the cheap one. */
import { countLabels, indices } from '../math/arrays';
import { randomTable } from '../math/random';
import {
  classWeights,
  drawLabel,
  type LabelMoments,
  labelMoments,
  moveWeight,
  quota,
  rate,
  type Variant,
  zScores,
} from './equations';

/** All that does not depend on τ. A client computes it once, at the fork. */
export interface Scores extends LabelMoments {
  variant: Variant;
  classes: number;
  labels: Uint16Array;
  counts: number[];
  /** Q, as [row, class]. */
  posteriors: Float64Array;
  z: Float64Array;
  /** Eq. 4's w. */
  weights: number[];
  /** As [class, rank]: the rows of each column of z, largest first. */
  ranking: Uint32Array;
}

/** The uniform number u that a row's ρ must exceed for a class to fire. */
export type Draws = (row: number, column: number) => number;

export function scoreClient(
  posteriors: Float64Array,
  labels: Uint16Array,
  classes: number,
  variant: Variant,
): Scores {
  const counts = countLabels(labels, classes);
  const moments = labelMoments(posteriors, labels, counts, variant);
  const z = zScores(posteriors, labels, moments, classes);
  const ranking = new Uint32Array(z.length);
  for (const column of indices(classes)) {
    const scores = indices(labels.length).map((row) => z[row * classes + column]);
    const rows = indices(labels.length).sort((a, b) => scores[b] - scores[a]);
    ranking.set(rows, column * labels.length);
  }
  const weights = classWeights(counts);
  return { ...moments, variant, classes, labels, counts, posteriors, z, weights, ranking };
}

/** Keyed by sample and class, so that a sample keeps its luck as τ changes. */
export function seededDraws(seed: number, sampleIds: ArrayLike<number>): Draws {
  const table = randomTable(seed, 'draw');
  return (row, column) => table(sampleIds[row], column);
}

/** Appendix B.3: for each class, the z-score just below the top τ% of its column. */
export function thresholdsAt({ z, ranking, classes, labels }: Scores, tau: number): number[] {
  const rows = labels.length;
  const rank = quota(tau, rows);
  return indices(classes).map((column) =>
    rows === 0 ? 0 : z[ranking[column * rows + rank] * classes + column],
  );
}

/** ρ, as [row, class]. Only the rows above a column's threshold can be positive, so only they are visited. */
export function ratesAt(scores: Scores, tau: number): Float64Array {
  const { z, ranking, classes, labels, weights } = scores;
  const rates = new Float64Array(z.length);
  const above = quota(tau, labels.length);
  const thresholds = thresholdsAt(scores, tau);
  for (let column = 0; column < classes; column++) {
    for (let rank = 0; rank < above; rank++) {
      const row = ranking[column * labels.length + rank];
      const weight = moveWeight(weights, labels[row], column);
      const at = row * classes + column;
      if (weight > 0) rates[at] = rate(z[at], thresholds[column], weight);
    }
  }
  return rates;
}

export function drawLabels({ labels, classes, variant }: Scores, rates: Float64Array, draws: Draws) {
  const drawn = labels.slice();
  const rowRates = new Array<number>(classes).fill(0);
  let row = 0;
  const draw = (column: number) => draws(row, column);
  for (; row < labels.length; row++) {
    for (let column = 0; column < classes; column++) rowRates[column] = rates[row * classes + column];
    drawn[row] = drawLabel(labels[row], rowRates, draw, variant);
  }
  return drawn;
}
