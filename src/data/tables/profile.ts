/** What a column holds, whatever role it is given. */
import { NUMBER, readsTwoWays, textAt } from './cells';
import {
  canonicalName,
  type DecimalMark,
  isDate,
  isInfinite,
  isMissing,
  isMissingNumber,
  markProvedBy,
  readNumber,
} from './numbers';
import type { Table, TableColumn } from './table';
import { cellAt, firstCellWith, quoted } from './wording';

/** With more different numbers than this, a column is a measurement and not a set of codes. */
const MOST_CODES = 12;
const MOST_STRAY_WORDS = 20;
const FRACTIONS_TOLD_APART = 5000;

export interface Profile {
  type: 'numeric' | 'category' | 'date';
  /** For each of the column's values: its number, or NaN, and how many rows have it. */
  numbers: Float64Array;
  counts: Int32Array;
  /** Each row's number, for a column of measurements. */
  ofRow?: Float64Array;
  /** The decimal mark of the cells that read two ways. */
  mark: DecimalMark;
  /** Rows that have a value. */
  present: number;
  /** How many different values they have. Among fractions, counting stops after some thousands. */
  distinct: number;
  infinite: number;
  wholeNumbers: boolean;
  low: number;
  high: number;
  /** Messages, with the row, on why it cannot be used as numbers as it stands. */
  stray?: string;
  ambiguity?: string;
}

/** Each value as a number. A cell that reads two ways follows the rest of its column, or else of the file. */
function readNumbers(table: Table, column: TableColumn, numberCodes: number[]) {
  const { mark: fileMark, chosenByUser, doubtPoints } = table.decimal;
  const proved = new Set((['point', 'comma'] as const).filter((mark) => numberCodes.includes(NUMBER[mark])));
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
    return { numbers, mark };
  }
  const hasComma = (code: number) => code === NUMBER.commaOrThousands || column.values[code]?.includes(',');
  const doubtful = [...twoWays, ...numberCodes.filter(readsTwoWays)].find(
    (code) => doubtPoints || proved.size > 0 || hasComma(code),
  );
  if (doubtful === undefined) return { numbers, mark: 'point' as const };
  const row = column.codes.indexOf(doubtful);
  const cell = textAt(column, row);
  const { point, comma } = readNumber(cell);
  const ambiguity = `${cellAt(table, column, row)}: ${quoted(cell)} could be ${point} or ${comma}. Set the decimal mark to point or comma.`;
  return { numbers, mark: 'point' as const, ambiguity };
}

/** Fills in the column's own array where it can, since it has no other use for the rows that are kept as text. */
function byRow({ codes, numbers: kept }: TableColumn, { numbers, mark }: Pick<Profile, 'numbers' | 'mark'>) {
  const thousands = mark === 'point' ? NUMBER.commaOrThousands : NUMBER.pointOrThousands;
  const all = (kept && codes.includes(thousands) ? kept.slice() : kept) ?? new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] >= 0) all[row] = numbers[codes[row]];
    else if (codes[row] === thousands) all[row] = Math.round(1000 * all[row]);
  }
  return all;
}

function describeNumbers(numbers: Float64Array) {
  let wholeNumbers = true;
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < numbers.length; at++) {
    if (numbers[at] < low) low = numbers[at];
    if (numbers[at] > high) high = numbers[at];
    if (numbers[at] > Math.floor(numbers[at])) wholeNumbers = false;
  }
  const seen = new Set<number>();
  for (let at = 0; at < numbers.length && (wholeNumbers || seen.size < FRACTIONS_TOLD_APART); at++)
    seen.add(numbers[at]);
  seen.delete(Number.NaN);
  return { wholeNumbers, low, high, distinct: seen.size };
}

function examine(table: Table, column: TableColumn): Profile {
  const { values, codes, declared } = column;
  const kinds = Object.values(NUMBER);
  const tally = new Int32Array(kinds.length + values.length);
  for (let row = 0; row < codes.length; row++) tally[kinds.length + codes[row]]++;
  const rowsOf = (some: number[]) => some.reduce((total, code) => total + tally[kinds.length + code], 0);
  const numberCodes = kinds.filter((code) => rowsOf([code]) > 0);
  const read = readNumbers(table, column, numberCodes);
  const { numbers } = read;

  const all = [...values.keys()];
  const numeric = all.filter((code) => !Number.isNaN(numbers[code]));
  const others = all.filter((code) => Number.isNaN(numbers[code]));
  const words = others.filter((code) => !isMissingNumber(values[code]));
  const numberRows = rowsOf(numeric) + rowsOf(numberCodes);
  const wordRows = rowsOf(words);
  const ofRow = column.numbers && byRow(column, read);
  const described = describeNumbers(ofRow ?? numbers);
  const common = { ...read, ...described, ofRow, counts: tally.subarray(kinds.length) };

  // A few words among measurements are typing errors. Among a few codes, as in 2, 3, 4, "5more", they are categories.
  const wordsAreRare = wordRows <= Math.max(1, numberRows / 50) && numberRows > wordRows;
  const amongMeasurements =
    Math.max(numeric.length, described.distinct) > MOST_CODES &&
    numberRows > wordRows * (words.length > MOST_STRAY_WORDS ? 9 : 1);
  const guessed = numberRows > 0 && (wordRows === 0 || wordsAreRare || amongMeasurements);
  if (declared && declared.type !== 'text' ? declared.type === 'numeric' : guessed) {
    const stray =
      words.length === 0
        ? undefined
        : `${firstCellWith(table, column, words[0])}: ${quoted(values[words[0]])} is not a number, unlike most of the column.`;
    return {
      ...common,
      type: 'numeric',
      present: numberRows + wordRows,
      distinct: described.distinct + words.length,
      infinite: rowsOf(others.filter((code) => isInfinite(values[code]))),
      stray,
    };
  }
  const present = all.filter((code) => !isMissingCategory(column, values[code]));
  const dates = present.filter((code) => isDate(values[code]));
  const presentRows = rowsOf(present) + rowsOf(numberCodes);
  const names = new Set(present.map((code) => canonicalName(values[code]))).size;
  return {
    ...common,
    type: !declared?.categories && rowsOf(dates) > presentRows / 2 ? 'date' : 'category',
    present: presentRows,
    distinct: column.numbers ? words.length + described.distinct : names,
    infinite: 0,
    wholeNumbers: false,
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

/** Each row's number; NaN where it is missing or not a number. It may be shared, so it must not be changed. */
export function numbersOf(table: Table, column: TableColumn): Float64Array {
  const profile = profileOf(table, column);
  return profile.ofRow ?? byRow(column, profile);
}
