/** 95% intervals: of a paired gain over test rows, and of a mean over seeds. */
import type { Interval } from '../text/format';
import { clamp, deviation, mean, norm, sum } from './arrays';

const Z = 1.959964;

export interface Estimate extends Interval {
  value: number;
}

/** One class's test rows under two models. */
export interface Discordance {
  rows: number;
  /** Right under the second model only. */
  won: number;
  /** Right under the first model only. */
  lost: number;
  /** The same rows by their group, such as a patient, with won less lost. Without it they are independent. */
  groups?: ReadonlyMap<number, GroupRows>;
}

export interface GroupRows {
  rows: number;
  net: number;
}

/** Kish's effective number of units, where they have these weights. */
function effectiveCount(weights: readonly number[]): number {
  return (sum(weights) / norm(weights)) ** 2;
}

/** How many independent rows a class is worth. */
function unitsOf({ rows, groups }: Discordance): number {
  return groups ? effectiveCount([...groups.values()].map((group) => group.rows)) : rows;
}

function addTo(totals: Map<number, number>, key: number, value: number): void {
  totals.set(key, (totals.get(key) ?? 0) + value);
}

/**
 * The mean over classes of the gain in accuracy, in points. Each class must have a row, and a weight above zero.
 *
 * Bonett and Price's interval adds one row won and one lost, so that it stays wide where a few rows all
 * agree. The classes share those two rows, by their say in the variance: two for each would drown a real gain
 * over many small classes. The padding also draws the estimate toward zero: we let this lengthen one side,
 * but never shorten the other.
 */
export function pairedGain(
  classes: readonly Discordance[],
  weights: readonly number[] = classes.map(() => 1),
): Estimate {
  const units = classes.map(unitsOf);
  const says = weights.map((weight, at) => weight ** 2 / units[at]);
  const [allWeight, allSay] = [sum(weights), sum(says)];
  // A group's rows may lie in several classes, and go the same way there too.
  const [residuals, groupShares] = [new Map<number, number>(), new Map<number, number>()];
  let [gains, pull, variance] = [0, 0, 0];
  classes.forEach(({ rows, won, lost, groups }, at) => {
    const [share, count, padding] = [weights[at] / allWeight, units[at], says[at] / allSay];
    const [up, down] = [won, lost].map((some) => (some * (count / rows) + padding) / (count + 2 * padding));
    // Bonett and Price's n + 2 for a lone class, and the unbiased n − 1 for one of many.
    const divisor = count - 1 + 3 * padding;
    gains += (weights[at] * (won - lost)) / rows;
    pull += share * (up - down - (won - lost) / rows);
    if (!groups) {
      variance += (share ** 2 * (up + down - (up - down) ** 2)) / divisor;
      return;
    }
    const scale = share / Math.sqrt((count + 2 * padding) * divisor);
    variance += scale ** 2 * 2 * padding * (1 + (up - down) ** 2);
    for (const [group, own] of groups) {
      addTo(residuals, group, (scale * (own.net - own.rows * (up - down)) * count) / rows);
      addTo(groupShares, group, (share * own.rows) / rows);
    }
  });
  // A few groups may carry the whole variance, whatever the number of rows.
  const freedom = Math.round(effectiveCount([...groupShares.values()])) - 1;
  const quantile = residuals.size > 0 ? tQuantile(Math.max(freedom, 1)) : Z;
  const margin = quantile * Math.sqrt(variance + norm([...residuals.values()]) ** 2);
  const value = 100 * (gains / allWeight);
  return {
    value,
    low: clamp(value - 100 * (margin + Math.max(-pull, 0)), -100, 100),
    high: clamp(value + 100 * (margin + Math.max(pull, 0)), -100, 100),
  };
}

const FIRST_T_QUANTILES = [12.706, 4.303, 3.182, 2.776];

/** Student's 97.5% quantile. From five degrees of freedom on, its Cornish–Fisher series is good to 0.01. */
function tQuantile(freedom: number): number {
  return (
    FIRST_T_QUANTILES[freedom - 1] ?? Z + 2.3723 / freedom + 2.8225 / freedom ** 2 + 2.556 / freedom ** 3
  );
}

/** Student's interval for a mean. One value has none. */
export function meanInterval(values: readonly number[]): Interval | undefined {
  if (values.length < 2) return undefined;
  const margin = (tQuantile(values.length - 1) * deviation(values)) / Math.sqrt(values.length);
  return { low: mean(values) - margin, high: mean(values) + margin };
}
