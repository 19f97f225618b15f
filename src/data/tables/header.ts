/** Whether a row names the columns, judged against the rows below it. */
import { extent } from 'd3-array';
import { isDate, isMissingNumber, isNumber, readNumber } from './numbers';
import type { Row } from './table';

const LABEL_NAME = /^(label|class|target)$/i;

export function sameCells(a: string[], b: string[]): boolean {
  return (a.length > b.length ? a : b).every((_, at) => (a[at] ?? '') === (b[at] ?? ''));
}

function numberIn(cell: string): number {
  const { point, comma } = readNumber(cell);
  return Number.isNaN(point) ? comma : point;
}

/** As pandas names columns that have no names, or as years and wavelengths do. */
function climbsEvenly(cells: string[]): boolean {
  const values = cells.map(Number);
  const step = values[1] - values[0];
  return step > 0 && values.every((value, at) => /^\d+$/.test(cells[at]) && value === values[0] + at * step);
}

type Vote = 'name' | 'value' | 'number' | 'unsure';

function vote(cell: string, below: string[]): Vote {
  if (isMissingNumber(cell)) return 'unsure';
  const present = below.filter((other) => !isMissingNumber(other));
  if (isDate(cell)) return present.some(isDate) ? 'value' : 'unsure';
  if (isNumber(cell)) {
    const [low = 0, high = 0] = extent(present, numberIn);
    const reach = high - low;
    return numberIn(cell) >= low - reach && numberIn(cell) <= high + reach ? 'number' : 'unsure';
  }
  if (present.includes(cell)) return 'value';
  const typed = present.filter((other) => isNumber(other) || isDate(other)).length;
  const repetitive = new Set(present).size <= present.length / 2;
  return typed > present.length / 2 || repetitive || LABEL_NAME.test(cell) ? 'name' : 'unsure';
}

/** @param sample Rows from all over the file, so that a class that comes first is seen to recur. */
export function looksLikeHeader({ cells }: Row, sample: Row[]): boolean {
  // Files joined end to end repeat their header.
  const others = sample.filter((row) => !sameCells(row.cells, cells));
  const votes = cells.map((cell, at) =>
    vote(
      cell,
      others.map((row) => row.cells[at] ?? ''),
    ),
  );
  const count = (kind: Vote) => votes.filter((cast) => cast === kind).length;
  const numbers = cells.filter(isNumber);
  const namesLabel = cells.some((cell, at) => votes[at] === 'name' && LABEL_NAME.test(cell));
  const numbersAreNames = namesLabel || (numbers.length >= 2 && climbsEvenly(numbers));

  if (count('name') > 0) return count('name') > count('value') + (numbersAreNames ? 0 : count('number'));
  if (count('value') > 0) return false;
  if (numbers.length === 0) return true;
  // 0,1,2,… over whole numbers could be data, unless some cell fits its column badly.
  const fits = (cell: string, at: number) =>
    others.some((row) => numberIn(row.cells[at] ?? '') === Number(cell));
  const countsFromStart =
    numbersAreNames && numbers.length >= 3 && Number(numbers[1]) - Number(numbers[0]) === 1;
  return (
    countsFromStart && Number(numbers[0]) <= 1 && numbers.length >= cells.length - 1 && !cells.every(fits)
  );
}
