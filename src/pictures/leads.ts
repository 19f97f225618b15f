/**
 * A class's boundary in any number of dimensions. A sample's lead is the class's logit less the best
 * other logit, so the model gives it that class exactly when its lead is positive.
 */
import { quantile } from 'd3-array';
import { clamp, indices } from '../math/arrays';

/** Stands for a lead of zero, on the side that testing puts it: a tie goes to the first class. */
const TIE = 1e-30;

export function leadsOf(logits: Float32Array, classes: number, label: number): Float32Array {
  const leads = new Float32Array(logits.length / classes);
  for (let row = 0; row < leads.length; row++) {
    const start = row * classes;
    let rival = label === 0 ? 1 : 0;
    for (let other = rival + 1; other < classes; other++) {
      if (other !== label && logits[start + other] > logits[start + rival]) rival = other;
    }
    leads[row] = logits[start + label] - logits[start + rival] || (label < rival ? TIE : -TIE);
  }
  return leads;
}

/** One sample's lead, from probabilities. Their logarithms differ as the logits do. */
export function leadOfPosteriors(
  posteriors: Float64Array,
  classes: number,
  row: number,
  label: number,
): number {
  const own = posteriors.subarray(row * classes, (row + 1) * classes);
  const rival = own.reduce((best, value, other) => (other === label ? best : Math.max(best, value)), 0);
  return Math.log(Math.max(own[label], Number.MIN_VALUE)) - Math.log(Math.max(rival, Number.MIN_VALUE));
}

export function countAhead(leads: Float32Array, rows: readonly number[]): number {
  let count = 0;
  for (const row of rows) if (leads[row] > 0) count++;
  return count;
}

/** At most so many, at even steps, so that shares are kept. */
export function evenlySpaced<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(items.length, most);
  return indices(count).map((at) => items[Math.floor(((at + 0.5) * items.length) / count)]);
}

/** Bins of equal width, of which `below` lie left of the boundary. */
export interface LeadAxis {
  bins: number;
  below: number;
  step: number;
}

/** It follows the baseline alone, so that the scale holds still while τ moves. */
export function leadAxis(baseline: Float32Array, rows: readonly number[], bins: number): LeadAxis {
  const [least, most] = [0.02, 0.98].map(
    (share) => 1.1 * (quantile(rows, share, (row) => baseline[row]) ?? 0),
  );
  const [low, high] = [Math.min(least, -1.2 * most, -0.1), Math.max(most, -0.6 * least, 0.1)];
  return { bins, below: Math.round((bins * low) / (low - high)), step: (high - low) / bins };
}

/** From 0 at the axis's left end to 1 at its right. Leads beyond it stand at its ends. */
export function shareAlong({ bins, below, step }: LeadAxis, lead: number): number {
  return clamp((below + lead / step) / bins, 0, 1);
}

/** The rows in each bin. Those from `below` on are exactly the ones that the model gives the class. */
export function pileUp(
  leads: Float32Array,
  rows: readonly number[],
  { bins, below, step }: LeadAxis,
): number[][] {
  const piles = indices(bins).map((): number[] => []);
  for (const row of rows) piles[clamp(below + Math.floor(leads[row] / step), 0, bins - 1)].push(row);
  return piles;
}
