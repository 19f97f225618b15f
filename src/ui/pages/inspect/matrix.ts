/** A class × class table of numbers, and how to show it. */
import { clamp } from '../../../math/arrays';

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
  valueAt(row: number, column: number): number;
  /** From 0 to 1: how strongly a value is coloured. */
  shareAt(row: number, column: number): number;
  /** A colour variable of the theme. */
  colourAt(row: number, column: number): string;
  format(value: number): string;
  /** Its value no longer counts, and is shown struck out. */
  isStruck?(row: number, column: number): boolean;
  /** The cell in words. */
  describe(row: number, column: number): string;
}

export interface MatrixProps {
  matrix: Matrix;
  selected?: Cell;
  onPick(cell: Cell): void;
}

/** With more classes than this, numbers no longer fit in the cells. */
export const MOST_NUMBERED_CLASSES = 12;

/** A square root, so that a few samples still show beside many. */
export function strength({ shareAt }: Matrix, row: number, column: number): number {
  return Math.sqrt(Math.min(shareAt(row, column), 1));
}

export function isSameCell(a: Cell | undefined, b: Cell): boolean {
  return a?.row === b.row && a.column === b.column;
}

/** The cells off the diagonal with the largest values above zero. */
export function largestCells({ order, valueAt }: Matrix, most: number) {
  const largest: (Cell & { value: number })[] = [];
  for (const row of order) {
    for (const column of order) {
      const value = row === column ? 0 : valueAt(row, column);
      if (value <= (largest[most - 1]?.value ?? 0)) continue;
      largest.push({ row, column, value });
      largest.sort((a, b) => b.value - a.value).splice(most);
    }
  }
  return largest;
}

const KEY_STEPS: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** Where an arrow key leads: one cell on, or ten with Shift. Undefined for any other key. */
export function cellAfterKey(
  order: number[],
  { row, column }: Cell,
  { key, shiftKey }: Pick<KeyboardEvent, 'key' | 'shiftKey'>,
): Cell | undefined {
  if (!(key in KEY_STEPS)) return undefined;
  const [down, across] = KEY_STEPS[key].map((step) => (shiftKey ? 10 * step : step));
  const stepped = (label: number, by: number) => order[clamp(order.indexOf(label) + by, 0, order.length - 1)];
  return { row: stepped(row, down), column: stepped(column, across) };
}
