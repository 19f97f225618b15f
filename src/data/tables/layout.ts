/** Finds the table among a file's rows: past titles and comments, with or without a header. */

import { max } from 'd3-array';
import { indices } from '../../math/arrays';
import { listed, plural } from '../../text/format';
import { InputError } from '../input-error';
import type { ReadOptions } from './choices';
import { usualWidth } from './delimited';
import { looksLikeHeader, sameCells } from './header';
import { isMissingNumber, isNumber } from './numbers';
import { type Row, type Table, toColumns } from './table';
import { quoted } from './wording';

const MAX_TITLE_ROWS = 50;
const SAMPLE_CELLS = 100_000;

const filled = ({ cells }: Row) => cells.filter((cell) => cell !== '');
const reachOf = ({ cells }: Row) => 1 + cells.findLastIndex((cell) => cell !== '');
const isComment = ({ cells }: Row) => /^(#|%|\/\/)/.test(cells[0]);
const isRule = ({ cells }: Row) => cells.every((cell) => /^(:?[-=_+]{3,}:?)?$/.test(cell));
const isTotal = (row: Row) => /^((grand |sub)?totals?|sum|mean|average):?$/i.test(filled(row)[0]);

function spread(rows: Row[], count: number): Row[] {
  if (rows.length <= count) return rows;
  // Neighbours of the first row come along, because a rare class may fill only the top of a sorted file.
  return [...rows.slice(0, 10), ...indices(count).map((at) => rows[Math.floor((at * rows.length) / count)])];
}

/** How many cells a row has, how many of them can hold anything, and how many usually do. */
function measure(rows: Row[]) {
  const width = usualWidth(rows.filter(({ cells }) => cells.length > 1));
  const usual = rows.filter(({ cells }) => cells.length === width);
  const fullest = max(spread(usual, 1000), (row) => filled(row).length) ?? 0;
  return { width, reach: max(usual, reachOf) ?? 0, fullest };
}

type Shape = ReturnType<typeof measure>;

/** A line of prose. In a table of two columns, a lone cell may as well be data. */
function isNote(row: Row, { reach, fullest }: Shape): boolean {
  const cells = filled(row);
  if (isComment(row) && (row.cells.length < reach || reachOf(row) > reach)) return true;
  return cells.length === 1 && !isNumber(cells[0]) && (fullest > 2 || row.cells.length < reach);
}

/** The header's cells, lined up with the columns below. */
function asHeader(row: Row, below: Row[], { reach }: Shape): Row {
  let cells = [...row.cells];
  // NumPy writes its header as a comment.
  if (cells[0] === '#' && cells.length === reach + 1) cells.shift();
  else if (cells[0] !== '#') cells[0] = cells[0].replace(/^#\s*/, '');
  // R and pandas write no name over their row names.
  if (cells.length === reach - 1 && !cells.includes('')) {
    const names = below.slice(0, 200).map((other) => other.cells[0]);
    if (new Set(names).size === names.length && !names.some((name) => /^-?\d*[.,]\d+$/.test(name)))
      cells = ['', ...cells];
  }
  return { line: row.line, cells };
}

/** Every cell is a different word, and none is a unit such as "(g)". */
function isNamesOverNumbers(row: Row | undefined, next: Row | undefined): boolean {
  if (!row || !next?.cells.some(isNumber)) return false;
  const isName = (cell: string) => /^\p{L}/u.test(cell) && !isMissingNumber(cell);
  return row.cells.every(isName) && new Set(row.cells).size === row.cells.length;
}

/** The position of the first row of data, and the header just above it. */
function findStart(
  rows: Row[],
  shape: Shape,
  choice: ReadOptions['header'],
): { start: number; header?: Row } {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const sampleSize = Math.min(500, Math.ceil(SAMPLE_CELLS / shape.reach));
  const headerAt = (at: number) => {
    const below = rows.slice(at + 1);
    const header = asHeader(rows[at], below, shape);
    const fits = header.cells.length >= shape.reach && reachOf(header) <= shape.reach;
    return fits && looksLikeHeader(header, spread(below, sampleSize)) ? { start: at + 1, header } : undefined;
  };
  const first = Math.max(
    top.findIndex((row) => !isNote(row, shape)),
    0,
  );
  if (choice === 'no') return { start: first };

  // Whatever stands above a full row of names is a title.
  const isFull = (row: Row) =>
    filled(row).length >= Math.max(shape.fullest - 1, 2) && reachOf(row) <= shape.reach;
  const firstFull = top.findIndex(isFull);
  const candidates = [firstFull, first, first - 1].filter(
    (at) => at >= 0 && (at >= first || isComment(rows[at])),
  );
  // A title with a comma in it can be as wide as a narrow table.
  if (firstFull >= 0 && isNamesOverNumbers(rows[firstFull + 1], rows[firstFull + 2]))
    candidates.unshift(firstFull + 1);
  for (const at of candidates) {
    const found = filled(rows[at]).length > 1 && headerAt(at);
    if (found) return found;
  }
  if (choice !== 'yes') return { start: first };
  return { start: first + 1, header: asHeader(rows[first], rows.slice(first + 1), shape) };
}

/** A row such as ",(mm),(g)" under the header: words in every column of numbers, and nothing in the others. */
function isUnits({ cells }: Row, next: Row | undefined): boolean {
  const isUnit = (cell: string, at: number) =>
    cell === '' || (!isNumber(cell) && isNumber(next?.cells[at] ?? ''));
  return cells.every(isUnit);
}

function checkWidth(name: string, row: Row, { width, reach }: Shape): void {
  if (row.cells.length >= reach && reachOf(row) <= reach) return;
  const advice =
    row.cells.length < reach
      ? 'Is the file cut off, or a separator missing?'
      : 'A value that holds the separator needs quotes around it.';
  throw new InputError(
    `${name}, row ${row.line} (starting ${quoted(row.cells[0])}) has ${plural(row.cells.length, 'cell')}, ` +
      `but most rows have ${width}. ${advice}`,
  );
}

export function layOut(
  name: string,
  allRows: Row[],
  choice: ReadOptions['header'],
  notices: string[],
): Pick<Table, 'hasHeader' | 'columns' | 'lines'> {
  const rows = allRows.filter((row) => !isRule(row));
  if (rows.length === 0) throw new InputError(`${name} is empty.`);
  const shape = measure(rows);
  if (shape.fullest < 2) {
    throw new InputError(
      `${name} has only one column. Separate its columns with commas, semicolons, tabs or spaces.`,
    );
  }
  const { start, header } = findStart(rows, shape, choice);
  const skipped = rows.slice(0, header ? start - 1 : start);

  let end = rows.length;
  const isOnlyTotal = (row: Row) => isTotal(row) && rows.filter(isTotal).length <= 3;
  while (end > start && (isNote(rows[end - 1], shape) || isOnlyTotal(rows[end - 1]))) end--;
  const data = rows.slice(start, end).filter((row) => {
    const underHeader = header && row === rows[start] && isUnits(row, rows[start + 1]);
    const repeated = header && sameCells(row.cells, rows[start - 1].cells);
    const isAside = underHeader || repeated || (isComment(row) && isNote(row, shape));
    if (isAside) skipped.push(row);
    return !isAside;
  });
  for (const row of header ? [header, ...data] : data) checkWidth(name, row, shape);
  if (data.length === 0) throw new InputError(`${name} has no rows of data.`);

  const asides = [...skipped, ...rows.slice(end)].map((row) => `${row.line} (${quoted(filled(row)[0])})`);
  if (asides.length > 0)
    notices.push(`Skipped as titles, notes, units, totals or repeated headers: row ${listed(asides)}.`);
  if (choice !== 'yes' && choice !== 'no') {
    if (!header) notices.push(`Row ${data[0].line} looks like data, not names, so the columns go by number.`);
    else if (header.cells.some(isNumber))
      notices.push(`Row ${header.line} holds numbers, but was taken for the columns' names.`);
  }
  const names = indices(shape.reach).map((at) => header?.cells[at] ?? '');
  return {
    hasHeader: header !== undefined,
    columns: toColumns(names, data).filter(
      ({ named, values }) => named || values.some((value) => value !== ''),
    ),
    lines: Uint32Array.from(data, ({ line }) => line),
  };
}
