/**
 * A class's boundary in any number of dimensions. A sample's lead is the class's logit less the best
 * other logit, so the model gives it that class exactly when its lead is positive.
 */
import { ascending, quantile } from 'd3-array';
import { indices } from '../math/arrays';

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

/** The class's own test rows and all the others, each from the baseline's largest lead down. */
export function rankRows(baseline: Float32Array, labels: Uint16Array, label: number) {
  const ranked = indices(labels.length).sort((a, b) => ascending(baseline[b], baseline[a]));
  return {
    own: ranked.filter((row) => labels[row] === label),
    others: ranked.filter((row) => labels[row] !== label),
  };
}

export function countAhead(leads: Float32Array, rows: readonly number[]): number {
  let count = 0;
  for (const row of rows) if (leads[row] > 0) count++;
  return count;
}

/** Of ranked rows, the first few and every later one that the second model puts past the boundary. */
export function nearestRows(
  ranked: readonly number[],
  first: number,
  baseline: Float32Array,
  after = baseline,
) {
  return ranked.filter((row, rank) => rank < first || baseline[row] > 0 || after[row] > 0);
}

/** At most so many, at even steps, so that shares are kept. */
export function evenlySpaced<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(items.length, most);
  return indices(count).map((at) => items[Math.floor(((at + 0.5) * items.length) / count)]);
}

/** The leads to show. They follow the baseline alone, so that the scale holds still while τ moves. */
export function leadRange(baseline: Float32Array, rows: readonly number[]): [number, number] {
  const [low, high] = [0.03, 0.97].map((share) => 1.1 * (quantile(rows, share, (row) => baseline[row]) ?? 0));
  return [Math.min(low, -0.6 * high, -0.1), Math.max(high, -0.6 * low, 0.1)];
}
