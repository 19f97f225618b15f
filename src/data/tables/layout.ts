/** Turns a file's rows into columns in one pass. Only the first rows are held as text, to find the header by. */
import { listed, plural } from '../../text/format';
import { InputError } from '../input-error';
import type { ReadOptions } from '../plan-settings';
import { SPACES } from './delimited';
import { sameCells } from './header';
import { isMissingNumber, isNumber } from './numbers';
import { lineScanner } from './scanner';
import type { Dialect, Shortcut } from './split';
import { numberColumns, type Row, rowGatherer, type Table } from './table';
import { filled, findStart, isComment, isNote, measure, reachOf, type Shape } from './table-start';
import { quoted } from './wording';

const FIRST_CELLS = 100_000;
const FEWEST_FIRST_ROWS = 100;
/** With more rows that begin so, "mean" or "total" is a value like any other. */
const MOST_TOTALS = 3;

const isRule = ({ cells }: Row) => cells.every((cell) => /^(:?[-=_+]{3,}:?)?$/.test(cell));
const firstText = ({ cells }: Row) => cells.find((cell) => cell !== '') ?? '';
const isTotal = (row: Row) => /^((grand |sub)?totals?|sum|mean|average):?$/i.test(firstText(row));
const isOrdinary = (first: string) =>
  first !== '' && ![isTotal, isComment].some((is) => is({ line: 0, cells: [first] }));

/** A row such as ",(mm),(g)" under the header: words in every column of numbers, and nothing in the others. */
function isUnits({ cells }: Row, next: Row | undefined): boolean {
  const isUnit = (cell: string, at: number) =>
    cell === '' || (!isNumber(cell) && isNumber(next?.cells[at] ?? ''));
  return cells.every(isUnit);
}

function checkWidth(name: string, row: Row, { width, reach }: Shape): void {
  if (row.cells.length === width || (row.cells.length >= reach && reachOf(row) <= reach)) return;
  const advice =
    row.cells.length < reach
      ? 'Is the file cut off, or a separator missing?'
      : 'A value that holds the separator needs quotes around it.';
  throw new InputError(
    `${name}, row ${row.line} (starting ${quoted(row.cells[0])}) has ${plural(row.cells.length, 'cell')}, ` +
      `but most rows have ${width}. ${advice}`,
  );
}

function takeFirst(rows: Iterator<Row>): Row[] {
  const first: Row[] = [];
  for (let cells = 0; cells < FIRST_CELLS || first.length < FEWEST_FIRST_ROWS; ) {
    const { done, value } = rows.next();
    if (done) break;
    if (!isRule(value)) first.push(value);
    cells += value.cells.length;
  }
  return first;
}

/** Passes the rows of data to `keep`, and the rest to `skip`. Notes and totals wait, since only those at the end are skipped. */
function rowSorter(
  shape: Shape,
  header: Row | undefined,
  keep: (row: Row) => void,
  skip: (row: Row) => void,
) {
  let waiting: Row[] = [];
  let totals = 0;
  const mayEnd = (row: Row) => (isTotal(row) && totals <= MOST_TOTALS) || isNote(row, shape);
  const place = (row: Row) =>
    (header && sameCells(row.cells, header.cells)) || (isComment(row) && isNote(row, shape))
      ? skip(row)
      : keep(row);
  return {
    isWaiting: () => waiting.length > 0,
    add(row: Row) {
      if (isTotal(row)) totals++;
      waiting.push(row);
      if (mayEnd(row) && waiting.length < FIRST_CELLS) return;
      waiting.forEach(place);
      waiting = [];
    },
    end() {
      const last = waiting.findLastIndex((row) => !mayEnd(row));
      for (const [at, row] of waiting.entries()) (at <= last ? place : skip)(row);
    },
  };
}

/** Labels or scores in a file of their own. A first cell that no other resembles is a name. */
function oneColumn(first: Row[], choice: ReadOptions['header']): { start: number; header?: Row } {
  const [top, ...below] = first.map(({ cells }) => cells[0]);
  const isName = !isNumber(top) && !isMissingNumber(top) && !below.includes(top);
  return choice === 'yes' || (choice !== 'no' && isName) ? { start: 1, header: first[0] } : { start: 0 };
}

export interface RowSource {
  rows: IterableIterator<Row>;
  expectedRows: number;
  /** Where the rows are split from text. */
  text?: { dialect: Dialect; shortcut: Shortcut };
}

export function layOut(
  name: string,
  { rows, expectedRows, text }: RowSource,
  choice: ReadOptions['header'],
  notices: string[],
): Pick<Table, 'hasHeader' | 'columns' | 'lines'> {
  const first = takeFirst(rows);
  if (first.length === 0) throw new InputError(`${name} is empty.`);
  const measured = measure(first);
  const isNarrow = measured.fullest < 2;
  const shape = isNarrow ? { width: measured.width || 1, reach: measured.reach || 1, fullest: 1 } : measured;
  const { start, header } = isNarrow ? oneColumn(first, choice) : findStart(first, shape, choice);
  if (header) checkWidth(name, header, shape);

  const asides: string[] = [];
  const skip = (row: Row) => void asides.push(`${row.line} (${quoted(filled(row)[0])})`);
  const gatherer = rowGatherer(name, shape.width, expectedRows);
  const keep = (row: Row) => {
    checkWidth(name, row, shape);
    gatherer.add(row);
  };
  const sorter = rowSorter(shape, header && first[start - 1], keep, skip);
  const hasUnits = header && !isNarrow && start < first.length && isUnits(first[start], first[start + 1]);
  first.slice(0, header ? start - 1 : start).forEach(skip);
  if (hasUnits) skip(first[start]);
  for (const row of first.splice(hasUnits ? start + 1 : start)) sorter.add(row);
  if (text && (text.dialect.character || text.dialect === SPACES)) {
    const scan = lineScanner(gatherer.builders, text.dialect, isOrdinary);
    const headerLine = `${header && first[start - 1].cells.join(text.dialect.character ?? ' ')}\n`;
    text.shortcut.take = (piece, at, line) => {
      const end = sorter.isWaiting() || piece.startsWith(headerLine, at) ? -1 : scan(piece, at);
      if (end >= 0) gatherer.count(line);
      return end;
    };
  }
  for (const row of rows) if (!isRule(row)) sorter.add(row);
  sorter.end();

  const { cells, lines } = gatherer.finish();
  if (lines.length === 0) throw new InputError(`${name} has no rows of data.`);
  if (asides.length > 0)
    notices.push(`Skipped as titles, notes, units, totals or repeated headers: row ${listed(asides)}.`);
  if (choice !== 'yes' && choice !== 'no' && !isNarrow) {
    if (!header) notices.push(`Row ${lines[0]} looks like data, not names, so the columns go by number.`);
    else if (header.cells.some(isNumber))
      notices.push(`Row ${header.line} holds numbers, but was taken for the columns' names.`);
  }
  const columns = numberColumns(cells.map((column, at) => ({ ...column, name: header?.cells[at] })));
  return {
    hasHeader: header !== undefined,
    columns: columns.filter(({ named, values }) => named || values.some((value) => value !== '')),
    lines,
  };
}
