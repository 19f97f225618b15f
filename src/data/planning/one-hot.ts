/** A label that is written as a column of 0 and 1 for each class. */
import { flagsOf, isYesOrNo } from '../tables/flags';
import { isMissing } from '../tables/numbers';
import { cellsOf, type TableColumn } from '../tables/table';

const MOST_CLASSES = 200;

/** How many of the columns say yes in each row; −1 where the first is empty, as in a file without labels. */
function marksIn(columns: TableColumn[]): Int16Array {
  const [{ values, codes }] = columns;
  const marks = new Int16Array(codes.length);
  for (const column of columns) for (const [row, flag] of flagsOf(column).entries()) marks[row] += flag;
  return marks.map((count, row) => (isMissing(values[codes[row]]) ? -1 : count));
}

export function isOneHot(columns: TableColumn[]): boolean {
  return (
    columns.length > 1 && columns.every(isYesOrNo) && marksIn(columns).every((count) => Math.abs(count) === 1)
  );
}

/** The stretches of neighbours among which each row has exactly one yes. */
export function oneHotSets(candidates: TableColumn[]): TableColumn[][] {
  const sets: TableColumn[][] = [];
  const flags = candidates.map((column) => (isYesOrNo(column) ? flagsOf(column) : undefined));
  for (let end = candidates.length; end > 1; end--) {
    const marks = new Uint8Array(flags[end - 1]?.length ?? 0);
    let start = end;
    // Columns are added while no row gets a second yes.
    for (; start > 0 && end - start < MOST_CLASSES; start--) {
      const own = flags[start - 1];
      if (!own || own.some((flag, row) => flag && marks[row])) break;
      for (let row = 0; row < own.length; row++) marks[row] |= own[row];
    }
    if (!isOneHot(candidates.slice(start, end))) continue;
    sets.push(candidates.slice(start, end));
    end = start + 1;
  }
  return sets;
}

/** A row with no yes, or with several, has no label. Columns without names give classes by number. */
export function oneHotColumn(columns: TableColumn[]): TableColumn {
  const names = columns.map(({ name, named }, at) => (named ? name : String(at)));
  const marks = marksIn(columns);
  const flags = columns.map(flagsOf);
  return {
    ...cellsOf(marks.length, (row) => (marks[row] === 1 ? names[flags.findIndex((own) => own[row])] : '')),
    name: columns.map(({ name }) => name).join(', '),
    number: columns[0].number,
    named: true,
    absentFrom: columns[0].absentFrom,
    declared: { type: 'nominal', categories: names },
  };
}
