/** Finds where the table starts among a file's first rows: past titles and comments, with or without a header. */

import { max } from 'd3-array';
import { indices } from '../../math/arrays';
import type { ReadOptions } from '../plan-settings';
import { usualWidth } from './delimited';
import { looksLikeHeader } from './header';
import { isMissingNumber, isNumber } from './numbers';
import type { Row } from './table';

const MAX_TITLE_ROWS = 50;
const SAMPLE_CELLS = 100_000;

export const filled = ({ cells }: Row) => cells.filter((cell) => cell !== '');
export const reachOf = ({ cells }: Row) => 1 + cells.findLastIndex((cell) => cell !== '');
export const isComment = ({ cells }: Row) => /^(#|%|\/\/)/.test(cells[0]);

function spread(rows: Row[], count: number): Row[] {
  if (rows.length <= count) return rows;
  // Neighbours of the first row come along, because a rare class may fill only the top of a sorted file.
  return [...rows.slice(0, 10), ...indices(count).map((at) => rows[Math.floor((at * rows.length) / count)])];
}

/** How many cells a row has, how many of them can hold anything, and how many usually do. */
export function measure(rows: Row[]) {
  const width = usualWidth(rows.filter(({ cells }) => cells.length > 1));
  const usual = rows.filter(({ cells }) => cells.length === width);
  const fullest = max(spread(usual, 1000), (row) => filled(row).length) ?? 0;
  return { width, reach: max(usual, reachOf) ?? 0, fullest };
}

export type Shape = ReturnType<typeof measure>;

/** A line of prose. In a table of two columns, a lone cell may as well be data. */
export function isNote(row: Row, { reach, fullest }: Shape): boolean {
  if (isComment(row) && (row.cells.length < reach || reachOf(row) > reach)) return true;
  if (row.cells[0] && row.cells[1]) return false;
  const cells = filled(row);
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
export function findStart(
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
