/** 95% intervals: of a paired gain over test rows, and of a mean over seeds. */
import type { Interval } from '../text/format';
import { clamp, deviation, mean, norm } from './arrays';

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
}

/**
 * Bonett and Price's interval adds one row won and one lost, so that it stays wide where a few rows all
 * agree. That also draws it toward zero: we let this lengthen one side, but never shorten the other.
 */
function marginsOf({ rows, won, lost }: Discordance) {
  const value = (won - lost) / rows;
  const [up, down] = [(won + 1) / (rows + 2), (lost + 1) / (rows + 2)];
  const margin = Z * Math.sqrt((up + down - (up - down) ** 2) / (rows + 2));
  const pull = up - down - value;
  return { value, below: margin + Math.max(-pull, 0), above: margin + Math.max(pull, 0) };
}

/** The mean over classes of the gain in accuracy, in points. Classes are independent, so their margins add in squares. */
export function pairedGain(classes: readonly Discordance[]): Estimate {
  const each = classes.map(marginsOf);
  const value = 100 * mean(each.map((one) => one.value));
  const reach = (side: 'below' | 'above') => (100 * norm(each.map((one) => one[side]))) / each.length;
  return {
    value,
    low: clamp(value - reach('below'), -100, 100),
    high: clamp(value + reach('above'), -100, 100),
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
