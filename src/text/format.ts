/** Numbers and lists as the page and the commands write them. Nothing that is not a number ever reads as one. */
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

export function percent(value: Maybe, digits = 0): string {
  return isKnown(value) ? `${fixed(value, digits)}%` : UNKNOWN;
}

export function signed(value: Maybe, digits = 0): string {
  const text = fixed(value, digits);
  return Number(text) > 0 ? `+${text}` : text;
}

/** The difference of two numbers as they are shown, so that the sum on screen works out. */
export function gainOf(before: Maybe, after: Maybe, digits = 0): number | null {
  return isKnown(before) && isKnown(after)
    ? Number(after.toFixed(digits)) - Number(before.toFixed(digits))
    : null;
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
