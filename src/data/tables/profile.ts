/** What a column holds, whatever role it is given. */
import { countLabels } from '../../math/arrays';
import { canonicalName, isDate, isMissing, isMissingNumber, markProvedBy, readNumber } from './numbers';
import type { Table, TableColumn } from './table';
import { firstCellWith, quoted } from './wording';

/** With more different numbers than this, a column is a measurement and not a set of codes. */
const MOST_CODES = 12;
const MOST_STRAY_WORDS = 20;

export interface Profile {
  type: 'numeric' | 'category' | 'date';
  /** For each of the column's values; NaN where it is missing or not a number. */
  numbers: Float64Array;
  /** Rows that have a value, and how many different values they have. */
  present: number;
  distinct: number;
  wholeNumbers: boolean;
  /** Messages, with the row, on why it cannot be used as numbers as it stands. */
  stray?: string;
  ambiguity?: string;
}

/** Each value as a number. A cell that reads two ways follows the rest of its column, or else of the file. */
function readNumbers(table: Table, column: TableColumn): { numbers: Float64Array; ambiguity?: string } {
  const { mark: fileMark, chosenByUser, doubtPoints } = table.decimal;
  const proved = new Set<string | undefined>();
  const twoWays: number[] = [];
  const numbers = new Float64Array(column.values.length).map((_, code) => {
    const readings = readNumber(column.values[code]);
    const proof = markProvedBy(readings);
    if (proof) proved.add(proof);
    else if (!Object.is(readings.point, readings.comma)) twoWays.push(code);
    return readings[proof ?? 'point'];
  });
  const ownMark = proved.has('comma') ? 'comma' : 'point';
  const unproved = proved.size === 0 ? fileMark : undefined;
  const mark = chosenByUser ? fileMark : proved.size === 1 ? ownMark : unproved;
  if (mark) {
    for (const code of twoWays) numbers[code] = readNumber(column.values[code])[mark];
    return { numbers };
  }
  const doubtful = twoWays.find(
    (code) => doubtPoints || proved.size > 0 || column.values[code].includes(','),
  );
  if (doubtful === undefined) return { numbers };
  const { point, comma } = readNumber(column.values[doubtful]);
  const ambiguity =
    `${firstCellWith(table, column, doubtful)}: ${quoted(column.values[doubtful])} could be ${point} or ${comma}. ` +
    'Set the decimal mark to point or comma.';
  return { numbers, ambiguity };
}

function countDistinct(numbers: Float64Array): number {
  const sorted = numbers.toSorted();
  let count = 0;
  for (let at = 0; at < sorted.length; at++)
    if (!Number.isNaN(sorted[at]) && sorted[at] !== sorted[at - 1]) count++;
  return count;
}

function examine(table: Table, column: TableColumn): Profile {
  const { values, declared } = column;
  const counts = countLabels(column.codes, values.length);
  const rowsOf = (codes: number[]) => codes.reduce((total, code) => total + counts[code], 0);
  const { numbers, ambiguity } = readNumbers(table, column);
  const all = [...values.keys()];
  const numeric = all.filter((code) => !Number.isNaN(numbers[code]));
  const words = all.filter((code) => Number.isNaN(numbers[code]) && !isMissingNumber(values[code]));
  const numberRows = rowsOf(numeric);
  const wordRows = rowsOf(words);

  // A few words among measurements are typing errors. Among a few codes, as in 2, 3, 4, "5more", they are categories.
  const wordsAreRare = wordRows <= Math.max(1, numberRows / 50) && numberRows > wordRows;
  const amongMeasurements =
    numeric.length > MOST_CODES && numberRows > wordRows * (words.length > MOST_STRAY_WORDS ? 9 : 1);
  const guessed = numberRows > 0 && (wordRows === 0 || wordsAreRare || amongMeasurements);
  if (declared && declared.type !== 'text' ? declared.type === 'numeric' : guessed) {
    const stray =
      words.length === 0
        ? undefined
        : `${firstCellWith(table, column, words[0])}: ${quoted(values[words[0]])} is not a number, unlike most of the column.`;
    return {
      type: 'numeric',
      numbers,
      present: numberRows + wordRows,
      distinct: countDistinct(numbers) + words.length,
      wholeNumbers: numeric.every((code) => Number.isInteger(numbers[code])),
      stray,
      ambiguity,
    };
  }
  const present = all.filter((code) => !isMissingCategory(column, values[code]));
  const dates = present.filter((code) => isDate(values[code]));
  return {
    type: !declared?.categories && rowsOf(dates) > rowsOf(present) / 2 ? 'date' : 'category',
    numbers,
    present: rowsOf(present),
    distinct: new Set(present.map((code) => canonicalName(values[code]))).size,
    wholeNumbers: false,
    ambiguity,
  };
}

/** ARFF may declare NA as a real value. */
export function isMissingCategory({ declared }: TableColumn, value: string): boolean {
  return isMissing(value) && (value === '?' || !declared?.categories?.includes(value));
}

/** A preview plans the same table again at every change of a choice. */
const profiles = new WeakMap<TableColumn, Profile>();

export function profileOf(table: Table, column: TableColumn): Profile {
  const profile = profiles.get(column) ?? examine(table, column);
  profiles.set(column, profile);
  return profile;
}
