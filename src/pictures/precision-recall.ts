/** How well a model ranks one class's samples above the rest, wherever its threshold stands. In percent. */
import { ascending } from 'd3-array';
import { clamp, deviation, indices } from '../math/arrays';
import { randomStream } from '../math/random';
import type { Interval } from '../text/format';

/** The test rows from the largest lead down. */
export interface Ranking {
  leads: Float32Array;
  isOwn: Uint8Array;
  order: number[];
}

export interface CurvePoint {
  recall: number;
  precision: number;
  falseAlarms: number;
}

export function rankingOf(leads: Float32Array, labels: Uint16Array, label: number): Ranking {
  const order = indices(leads.length).sort((a, b) => ascending(leads[b], leads[a]));
  return { leads, order, isOwn: Uint8Array.from(labels, (own) => Number(own === label)) };
}

/** Lowers the threshold through every lead, and reports the counts above it. Equal leads pass together. */
function descend(
  { leads, isOwn, order }: Ranking,
  visit: (hits: number, falseAlarms: number, lead: number) => void,
  weights?: Uint16Array,
): void {
  let [hits, falseAlarms] = [0, 0];
  for (let rank = 0; rank < order.length; rank++) {
    const row = order[rank];
    if (isOwn[row]) hits += weights ? weights[row] : 1;
    else falseAlarms += weights ? weights[row] : 1;
    if (rank === order.length - 1 || leads[order[rank + 1]] !== leads[row])
      visit(hits, falseAlarms, leads[row]);
  }
}

/** One point for each threshold, and the model's own among them: none if it never gives this class. */
export function curveOf(ranking: Ranking): { points: CurvePoint[]; working?: CurvePoint } {
  const rows = ranking.isOwn.reduce((count, isOwn) => count + isOwn, 0);
  const points: CurvePoint[] = [];
  let working: CurvePoint | undefined;
  if (rows === 0) return { points };
  descend(ranking, (hits, falseAlarms, lead) => {
    const point = {
      recall: (100 * hits) / rows,
      precision: (100 * hits) / (hits + falseAlarms),
      falseAlarms,
    };
    // Between two of the class's samples the curve drops straight down, so the ends of the drop are enough.
    if (points.at(-2)?.recall === point.recall) points.pop();
    points.push(point);
    if (lead > 0) working = point;
  });
  return { points, working };
}

/** The area under the curve, as scikit-learn takes it. With `weights`, each row counts so many times. */
export function averagePrecision(ranking: Ranking, weights?: Uint16Array): number {
  let [area, found] = [0, 0];
  const add = (hits: number, falseAlarms: number) => {
    if (hits > found) area += ((hits - found) * hits) / (hits + falseAlarms);
    found = hits;
  };
  descend(ranking, add, weights);
  return (100 * area) / found;
}

/** The most that any threshold finds with no more than so many false alarms. */
export function recallWithin(points: readonly CurvePoint[], falseAlarms: number): number {
  return points.findLast((point) => point.falseAlarms <= falseAlarms)?.recall ?? 0;
}

/** So many rows are resampled in all, which keeps the page live. */
const RESAMPLED_ROWS = 3e5;
/** A little over the normal 1.96, as the deviation is itself an estimate. */
const REACH = 2.05;

/** A 95% interval for the second's average precision less the first's, by a paired bootstrap within each side. */
export function rankingGain(before: Ranking, after: Ranking): Interval {
  const { isOwn } = before;
  const sides = [0, 1].map((side) => indices(isOwn.length).filter((row) => isOwn[row] === side));
  const random = randomStream(0, 'display');
  const gainWith = (weights?: Uint16Array) =>
    averagePrecision(after, weights) - averagePrecision(before, weights);
  const gains = indices(Math.round(clamp(RESAMPLED_ROWS / isOwn.length, 30, 150))).map(() => {
    const weights = new Uint16Array(isOwn.length);
    for (const rows of sides) {
      for (let draw = 0; draw < rows.length; draw++) weights[rows[Math.floor(random() * rows.length)]]++;
    }
    return gainWith(weights);
  });
  const [gain, margin] = [gainWith(), REACH * deviation(gains)];
  return { low: gain - margin, high: gain + margin };
}
