/** CSV and its relatives: finds the separator by trying each on the first rows. */
import { greatest, mode } from 'd3-array';
import { InputError } from '../input-error';
import { isNumber } from './numbers';
import { type Dialect, type Shortcut, separatedBy, splitRows } from './split';
import type { Row } from './table';

const SAMPLE_ROWS = 100;
const SAMPLE_CHARACTERS = 1_000_000;

export const SPACES: Dialect = {
  format: 'space-separated',
  cell: /[^ \t\n]*/y,
  separator: /[ \t]+/y,
  padding: /[ \t]*/y,
};
export const SEMICOLONS = separatedBy(';', 'semicolon-separated');

const MARKED = new Map([
  ['\t', separatedBy('\t', 'tab-separated')],
  [';', SEMICOLONS],
  ['|', separatedBy('|', 'bar-separated')],
  [',', separatedBy(',', 'comma-separated')],
]);

const ALIGNED: Dialect[] = [
  SPACES,
  // For names and values that hold single spaces.
  {
    format: 'space-aligned',
    cell: /[^\n]*?(?= [ \t]|\t|\n|$)/y,
    separator: /( [ \t]|\t)[ \t]*/y,
    padding: /[ \t]*/y,
  },
];

/** For a file of labels or scores. */
const ONE_A_LINE = separatedBy('\0', 'one value a line');

function sampleRows(text: string, dialect: Dialect): Row[] {
  const rows: Row[] = [];
  for (const row of splitRows('', [text.slice(0, SAMPLE_CHARACTERS)], dialect, { lenient: true })) {
    if (rows.push(row) === SAMPLE_ROWS) break;
  }
  return rows;
}

/** The most common number of cells in a row; the larger on a tie, since titles are short. */
export function usualWidth(rows: Row[]): number {
  const widths = rows.map(({ cells }) => cells.length).sort((a, b) => b - a);
  return widths.length === 0 ? 0 : mode(widths);
}

const holdsSeparator = (cell: string) => /[\t;|]|,(\S|$)/.test(cell) && !isNumber(cell);
const holdsTwoNumbers = (cell: string) => /\d\s+[-.]?\d/.test(cell) && !isNumber(cell);

/** Counts the rows that split evenly, less those whose cells look as if they should split further. */
function fitOf(text: string, dialect: Dialect): number {
  const rows = sampleRows(text, dialect);
  const width = usualWidth(rows.filter(({ cells }) => cells.length > 1));
  const even = rows.filter(({ cells }) => cells.length === width);
  const rowsWith = (test: (cell: string) => boolean) => even.filter(({ cells }) => cells.some(test)).length;
  const tieBreak = rowsWith(holdsTwoNumbers) / (2 * SAMPLE_ROWS);
  return even.length - rowsWith(holdsSeparator) / 2 - tieBreak;
}

/** Excel's `sep=;` line names the separator. */
function declaredDialect(text: string): Dialect | undefined {
  const separator = /^\s*"?sep=(.)"?[,;]*\n/i.exec(text)?.[1];
  return separator === undefined
    ? undefined
    : (MARKED.get(separator) ?? separatedBy(separator, `separated by "${separator}"`));
}

function guessDialect(text: string): Dialect {
  const best = greatest([...MARKED.values(), ...ALIGNED], (dialect) => fitOf(text, dialect)) ?? SEMICOLONS;
  // Labels such as "Ankle boot" split at a space now and then. A title stands only at the top.
  const rows = sampleRows(text, best);
  const lower = rows.slice(rows.length >> 1);
  const isOneColumn = lower.filter(({ cells }) => cells.length === 1).length > lower.length / 2;
  return isOneColumn && fitOf(text, best) < rows.length / 2 ? ONE_A_LINE : best;
}

/** @param start The first of the `pieces`. */
export function readDelimited(name: string, start: string, pieces: Iterable<string>) {
  if (/^\s*\S+( +\d+:\S+){2}/.test(start.slice(0, 200)) && !/[,;\t]/.test(start.slice(0, 200))) {
    throw new InputError(`${name} is in LIBSVM's index:value format. Save it as CSV.`);
  }
  const declared = declaredDialect(start);
  const dialect = declared ?? guessDialect(start);
  const shortcut: Shortcut = {};
  const rows = splitRows(name, pieces, dialect, { shortcut });
  if (declared) rows.next();
  return { rows, dialect, shortcut };
}
