import Papa from 'papaparse';

export type CsvCell = string | number | boolean | null | undefined;

/** What makes a spreadsheet run a cell, also after spaces and in full-width form. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** A class called -1 is harmless, and must still match its name in the user's own file. */
const PLAIN_NUMBER = /^[+-]?\d+(\.\d+)?$/;

function safe(cell: CsvCell): CsvCell {
  if (typeof cell === 'number') return Number.isFinite(cell) ? cell : null;
  return typeof cell === 'string' && FORMULA.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell;
}

/**
 * CSV that a spreadsheet opens as it is meant: the byte-order mark tells Excel that it is UTF-8, and
 * text that would run as a formula gets a leading apostrophe. NaN and null are empty cells.
 */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  // Some locales split at semicolons or tabs, which would start a new cell in the middle of a name.
  const quotes = (cell: unknown) => typeof cell === 'string' && /[;\t]/.test(cell);
  return `\ufeff${Papa.unparse(
    rows.map((row) => row.map(safe)),
    { quotes },
  )}\r\n`;
}
