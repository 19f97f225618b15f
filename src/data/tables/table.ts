import { range } from 'd3-array';
import { indices } from '../../math/arrays';
import { checkCount, LIMITS } from '../limits';
import type { DecimalMark } from './numbers';

/** A file's data rows as text, with titles, comments and empty rows gone. Nothing is interpreted yet. */
export interface Table {
  name: string;
  /** How it was read, such as "semicolon-separated" or "ARFF". */
  format: string;
  hasHeader: boolean;
  columns: TableColumn[];
  /** Each data row's line in the file or row in the sheet, counted from 1. */
  lines: Uint32Array;
  /** How to read "1,234" or "1.234" in a column that does not settle it itself. */
  decimal: DecimalRule;
  /** A workbook's sheets, and the one that was read. */
  sheets?: { names: string[]; chosen: string };
  notices: string[];
}

export interface DecimalRule {
  /** Absent when nothing in the file tells. */
  mark?: DecimalMark;
  chosenByUser?: boolean;
  /** Semicolons suggest a locale where 1.234 may be a thousand. */
  doubtPoints?: boolean;
}

/** Each different cell is kept once, so that it is parsed once. */
export interface TableColumn {
  /** Unique within the table. */
  name: string;
  /** Its position in the file, counted from 1. */
  number: number;
  /** False if the file gives it no name. */
  named: boolean;
  /** In order of first appearance. */
  values: string[];
  /** For each data row, an index into `values`. */
  codes: Uint32Array;
  declared?: Declaration;
}

/** What an ARFF or KEEL header says of a column. */
export interface Declaration {
  type: 'numeric' | 'nominal' | 'text';
  categories?: string[];
  role?: 'output' | 'unused';
}

/** One line of a file, split into trimmed cells. */
export interface Row {
  line: number;
  cells: string[];
}

/** Returns a function to call with each row as it is read. It throws once a limit is passed. */
export function sizeGuard(name: string): (width: number) => void {
  let rows = 0;
  let cells = 0;
  return (width) => {
    cells += width;
    checkCount(name, width, LIMITS.columns, 'columns');
    // The first row may be a header.
    checkCount(name, rows++, LIMITS.rows, 'rows');
    checkCount(name, cells, LIMITS.cells, 'cells');
  };
}

/** Columns are gathered a few at a time: one by one, every cell would miss the processor's cache. */
const COLUMNS_AT_ONCE = 8;

function gather(rows: Row[], first: number, count: number): Pick<TableColumn, 'values' | 'codes'>[] {
  const columns = indices(count).map(() => ({
    seen: new Map<string, number>(),
    codes: new Uint32Array(rows.length),
  }));
  for (let row = 0; row < rows.length; row++) {
    for (let at = 0; at < count; at++) {
      const { seen, codes } = columns[at];
      const cell = rows[row].cells[first + at] ?? '';
      codes[row] = seen.get(cell) ?? seen.size;
      if (codes[row] === seen.size) seen.set(cell, seen.size);
    }
  }
  return columns.map(({ seen, codes }) => ({ values: [...seen.keys()], codes }));
}

/** @param names One for each column; empty where the file has none. */
export function toColumns(names: string[], rows: Row[]): TableColumn[] {
  const contents = range(0, names.length, COLUMNS_AT_ONCE).flatMap((first) =>
    gather(rows, first, Math.min(COLUMNS_AT_ONCE, names.length - first)),
  );
  const taken = new Set<string>();
  return names.map((given, at) => {
    let name = given.replace(/\s+/g, ' ') || `column ${at + 1}`;
    while (taken.has(name)) name += ` (column ${at + 1})`;
    taken.add(name);
    return { name, number: at + 1, named: given !== '', ...contents[at] };
  });
}
