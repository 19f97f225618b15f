/** A class × class table of numbers, and how to show it. */
export interface Cell {
  row: number;
  column: number;
}

export interface Matrix {
  /** Its accessible name. */
  title: string;
  /** The classes, in the order shown. */
  order: number[];
  names: readonly string[];
  /** What rows and columns are, such as "from" and "to". */
  axes: [string, string];
  valueAt(row: number, column: number): number | null;
  /** The size of value that gets the full colour. */
  full: number;
  /** A colour variable of the theme. */
  colourAt(row: number, column: number, value: number): string;
  format(value: number, row: number, column: number): string;
  /** The cell in words, after its two classes. */
  describe(row: number, column: number): string;
  selected?: Cell;
  onPick?(cell: Cell): void;
}

/** With more classes than this, numbers no longer fit in the cells. */
export const MOST_NUMBERED_CLASSES = 12;

/** A square root, so that a few samples still show beside many. */
export function strength({ full }: Matrix, value: number): number {
  return Math.sqrt(Math.min(Math.abs(value) / full, 1));
}

export function cellName({ names }: Pick<Matrix, 'names'>, { row, column }: Cell): string {
  return `${names[row]} → ${names[column]}`;
}

/** The largest cells off the diagonal, by size. */
export function largestCells({ order, valueAt }: Pick<Matrix, 'order' | 'valueAt'>, most: number) {
  const largest: (Cell & { value: number })[] = [];
  for (const row of order) {
    for (const column of order) {
      const value = row === column ? 0 : (valueAt(row, column) ?? 0);
      if (Math.abs(value) <= Math.abs(largest[most - 1]?.value ?? 0)) continue;
      largest.push({ row, column, value });
      largest.sort((a, b) => Math.abs(b.value) - Math.abs(a.value)).splice(most);
    }
  }
  return largest;
}
