/**
 * Numbers and lists as the page and the commands write them. Nothing that is not a number ever reads as one.
 *
 * The one rounding rule: a score has one decimal, and a gain is the difference of its two ends as shown.
 */
const SCORE_DIGITS = 1;
const MINUS = '−';
const UNKNOWN = '–';

/** Making one of these costs far more than using it. */
const COUNTS = new Intl.NumberFormat('en');
const LISTS = new Intl.ListFormat('en-GB');

type Maybe = number | null | undefined;

const isKnown = (value: Maybe): value is number => Number.isFinite(value);

export function fixed(value: Maybe, digits: number): string {
  if (!isKnown(value)) return UNKNOWN;
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) !== 0 ? MINUS + text : text;
}

export function percent(value: Maybe, digits = SCORE_DIGITS): string {
  return isKnown(value) ? `${fixed(value, digits)}%` : UNKNOWN;
}

export function signed(value: Maybe, digits = 0): string {
  const text = fixed(value, digits);
  return Number(text) > 0 ? `+${text}` : text;
}

/** A score with no percent sign, for a column that has one. */
export function score(value: Maybe): string {
  return fixed(value, SCORE_DIGITS);
}

/** A score as it is shown. */
export function rounded(value: number): number {
  return Number(value.toFixed(SCORE_DIGITS));
}

/** The difference of two scores as they are shown, so that the sum on screen works out. */
export function gainOf(before: Maybe, after: Maybe): number | null {
  return isKnown(before) && isKnown(after) ? rounded(rounded(after) - rounded(before)) : null;
}

/** A gain in points, with its sign. */
export function points(gain: Maybe): string {
  return signed(gain, SCORE_DIGITS);
}

export interface Interval {
  low: number;
  high: number;
}

/** Such as "−1.2 to +4.0". No end rounds to zero, so the text holds zero only if the interval does. */
export function span({ low, high }: Interval): string {
  const least = 10 ** -SCORE_DIGITS;
  return [low, high].map((end) => points(Math.sign(end) * Math.max(Math.abs(end), least))).join(' to ');
}

export function formatCount(value: number): string {
  return COUNTS.format(value);
}

export function plural(value: number, one: string, many = `${one}s`): string {
  return `${formatCount(value)} ${value === 1 ? one : many}`;
}

/** Two significant digits, however small. */
export function probability(value: number): string {
  if (value === 0 || value >= 0.1) return fixed(value, 2);
  return value >= 1e-4 ? value.toPrecision(2) : value.toExponential(1).replace('-', MINUS);
}

export function bytes(value: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(value, 1)) / 3), 3);
  return `${fixed(value / 1000 ** power, power === 0 ? 0 : 1)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

export function listed(items: readonly (string | number)[], most = 9): string {
  const rest = `${formatCount(items.length - most + 1)} more`;
  return LISTS.format((items.length > most ? [...items.slice(0, most - 1), rest] : items).map(String));
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
