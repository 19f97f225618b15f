/** CSV and its relatives: finds the separator by trying each on the first rows. */
import { greatest, mode } from 'd3-array';
import { InputError } from '../input-error';
import { isNumber } from './numbers';
import { type Dialect, separatedBy, splitRows } from './split';
import { type Row, sizeGuard } from './table';

const SAMPLE_ROWS = 100;
const SAMPLE_CHARACTERS = 1_000_000;

export const SEMICOLONS = separatedBy(';', 'semicolon-separated');

const MARKED = new Map([
  ['\t', separatedBy('\t', 'tab-separated')],
  [';', SEMICOLONS],
  ['|', separatedBy('|', 'bar-separated')],
  [',', separatedBy(',', 'comma-separated')],
]);

const ALIGNED: Dialect[] = [
  { format: 'space-separated', cell: /[^ \t\n]*/y, separator: /[ \t]+/y, padding: /[ \t]*/y },
  // For names and values that hold single spaces.
  {
    format: 'space-aligned',
    cell: /[^\n]*?(?= [ \t]|\t|\n|$)/y,
    separator: /( [ \t]|\t)[ \t]*/y,
    padding: /[ \t]*/y,
  },
];

function sampleRows(text: string, dialect: Dialect): Row[] {
  const rows: Row[] = [];
  for (const row of splitRows('', text.slice(0, SAMPLE_CHARACTERS), dialect, { lenient: true })) {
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

/** Excel's `sep=;` line names the separator. It is blanked, so that rows keep their numbers. */
function declaredDialect(text: string): [string, Dialect] | undefined {
  const [line, separator] = /^\s*"?sep=(.)"?[,;]*(?=\n)/i.exec(text) ?? [];
  if (!line) return undefined;
  const blanked = line.replace(/[^\n]/g, '') + text.slice(line.length);
  return [blanked, MARKED.get(separator) ?? separatedBy(separator, `separated by "${separator}"`)];
}

export function readDelimited(name: string, text: string): { rows: Row[]; dialect: Dialect } {
  if (/^\s*\S+( +\d+:\S+){2}/.test(text.slice(0, 200)) && !/[,;\t]/.test(text.slice(0, 200))) {
    throw new InputError(`${name} is in LIBSVM's index:value format. Save it as CSV.`);
  }
  const guess = () =>
    greatest([...MARKED.values(), ...ALIGNED], (dialect) => fitOf(text, dialect)) ?? SEMICOLONS;
  const [body, dialect] = declaredDialect(text) ?? [text, guess()];
  const guard = sizeGuard(name);
  const rows: Row[] = [];
  for (const row of splitRows(name, body, dialect)) {
    guard(row.cells.length);
    rows.push(row);
  }
  return { rows, dialect };
}
