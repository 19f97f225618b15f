import { indices } from '../../math/arrays';
import type { ImageShape } from '../dataset';
import { checkCount, LIMITS } from '../limits';
import type { FilePlan, Question } from '../plan';
import { type Cells, CellsBuilder } from './cells';
import { type DecimalMark, spellNumber } from './numbers';

/** The data rows of one or more files, with titles, comments and empty rows gone. No column has a role yet. */
export interface Table {
  name: string;
  /** How it was read, such as "semicolon-separated" or "ARFF". */
  format: string;
  hasHeader: boolean;
  /** Its format holds true numbers and names, and leaves nothing to guess about its layout. */
  isTyped?: boolean;
  columns: TableColumn[];
  /** Each data row's line in its file or row in its sheet, counted from 1. */
  lines: Uint32Array;
  /** Where several files make the table: which rows come from each. Training files come first. */
  parts?: TablePart[];
  /** Where the samples are images, and the columns only say what they show: one for each row. */
  pictures?: Picture[];
  /** How to read "1,234" or "1.234" in a column that does not settle it itself. */
  decimal: DecimalRule;
  /** A workbook's sheets, and the one that was read. */
  sheets?: { names: string[]; chosen: string };
  notices: string[];
  /** Once the files have their roles: those, the one file's path if no more hold samples, and what was in doubt. */
  files?: FilePlan[];
  source?: string;
  questions?: Question[];
  /** As in `Guesser`. */
  newer?: string[];
}

export interface TablePart {
  name: string;
  start: number;
  end: number;
  isTest: boolean;
  /** The client that its name stands for; empty if all training files are pieces of one table. */
  site: string;
}

export interface Picture extends ImageShape {
  /** Row by row, with interleaved channels. 16-bit values in `range` become 0 to 255; without it, their high bytes. */
  decode(range?: [number, number]): Uint8Array;
  /** For 16-bit pictures: the darkest and the brightest value. */
  range?(): [number, number];
  /** The PNG or JPEG, and its path if it is a file of its own. */
  file?: Uint8Array;
  path?: string;
}

export interface DecimalRule {
  /** Absent when nothing in the file tells. */
  mark?: DecimalMark;
  chosenByUser?: boolean;
  /** Semicolons suggest a locale where 1.234 may be a thousand. */
  doubtPoints?: boolean;
}

export interface TableColumn extends Cells {
  /** Unique within the table. */
  name: string;
  /** Its position in the file, counted from 1. */
  number: number;
  /** False if the file gives it no name. */
  named: boolean;
  declared?: Declaration;
  /** The parts that lack it. Its cells there are empty. */
  absentFrom?: TablePart[];
  /** Codes whose cells were emptied. */
  missingCodes?: string[];
}

/** What the file's format says of a column. */
export interface Declaration {
  type: 'numeric' | 'nominal' | 'text';
  categories?: string[];
  /** A `person` may be both client and group. An `aside` stands beside the labels in their file. */
  role?: 'output' | 'client' | 'person' | 'group' | 'index' | 'aside' | 'unused';
}

/** One line of a file, split into trimmed cells. */
export interface Row {
  line: number;
  cells: string[];
}

/** A column still to be given its place in a table. */
export type NewColumn = Cells & Pick<TableColumn, 'declared' | 'absentFrom'> & { name?: string };

export function checkShape(name: string, rows: number, columns: number): void {
  checkCount(name, columns, LIMITS.columns, 'columns');
  checkCount(name, rows, LIMITS.rows, 'rows');
  checkCount(name, rows * columns, LIMITS.cells, 'cells');
}

export function numberColumns(columns: NewColumn[]): TableColumn[] {
  const taken = new Set<string>();
  return columns.map(({ name: given = '', ...rest }, at) => {
    let name = given.replace(/\s+/g, ' ') || `column ${at + 1}`;
    while (taken.has(name)) name += ` (column ${at + 1})`;
    taken.add(name);
    return { ...rest, name, number: at + 1, named: given !== '' };
  });
}

/** Gathers rows into columns as they are read. It throws once a limit is passed. */
export function rowGatherer(name: string, width: number, expectedRows: number) {
  checkShape(name, 0, width);
  const room = Math.min(expectedRows, LIMITS.rows, Math.ceil(LIMITS.cells / width));
  const builders = indices(width).map(() => new CellsBuilder(room));
  const lines: number[] = [];
  const count = (line: number) => checkShape(name, lines.push(line), width);
  return {
    builders,
    /** For a row that went straight into `builders`. */
    count,
    add({ line, cells }: Row): void {
      count(line);
      for (let at = 0; at < width; at++) builders[at].add(cells[at] ?? '');
    },
    finish: () => ({ cells: builders.map((builder) => builder.finish()), lines: Uint32Array.from(lines) }),
  };
}

/** A column from a format that holds true numbers, dates and the like. */
export function cellsOf(count: number, valueAt: (row: number) => unknown): Cells {
  const builder = new CellsBuilder(count);
  for (let row = 0; row < count; row++) {
    const value = valueAt(row);
    if (typeof value === 'number' || (typeof value === 'bigint' && Number.isSafeInteger(Number(value))))
      builder.addValue(Number(value));
    else builder.add(textOf(value));
  }
  return builder.finish();
}

/** Accents get one spelling, and invisible characters go, so that equal-looking cells are equal. */
export function tidyText(text: string): string {
  // Text within Latin-1 has neither, and the engine knows such text without looking through it.
  return /[\u0100-\uffff]/.test(text)
    ? text.replace(/[\ufeff\u200b\u200e\u200f]/g, '').normalize('NFC')
    : text;
}

export function textOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON()?.replace('T00:00:00.000Z', '') ?? '';
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  return typeof value === 'number' ? spellNumber(value) : tidyText(String(value ?? '')).trim();
}

export function typedTable(name: string, format: string, rows: number, columns: NewColumn[]): Table {
  return {
    name,
    format,
    isTyped: true,
    hasHeader: columns.some((column) => column.name),
    columns: numberColumns(columns),
    lines: new Uint32Array(rows).map((_, row) => row + 1),
    decimal: { mark: 'point' },
    notices: [],
  };
}

/** Training rows come first, so this many of a table's rows are not from a test file. */
export function trainingRowsOf({ parts, lines }: Table): number {
  return parts?.find(({ isTest }) => isTest)?.start ?? lines.length;
}
