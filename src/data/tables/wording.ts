/** Pieces of the sentences that the table readers say to the user. */
import type { Table, TableColumn } from './table';

const LONGEST_QUOTE = 60;

export function quoted(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${short.replaceAll('\n', '\\n')}"`;
}

export function titleOf({ name, named }: TableColumn): string {
  return named ? `column ${quoted(name)}` : name;
}

/** Rows are numbered as an editor or a spreadsheet shows them. */
export function rowAt({ name, parts, lines }: Table, row: number): string {
  return `${parts?.find(({ end }) => row < end)?.name ?? name}, row ${lines[row]}`;
}

export function cellAt(table: Table, column: TableColumn, row: number): string {
  return `${rowAt(table, row)}, ${titleOf(column)}`;
}

/** Where one of a column's values first appears. */
export function firstCellWith(table: Table, column: TableColumn, code: number): string {
  return cellAt(table, column, column.codes.indexOf(code));
}
