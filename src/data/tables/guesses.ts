/** Which column is the label, and which columns would only mislead a model. */
import { extent, median } from 'd3-array';
import { LIMITS } from '../limits';
import { profileOf } from './profile';
import type { Table, TableColumn } from './table';

/** Most telling first. */
const LABEL_NAMES = [
  /^(class|label|target)(es|s)?$/,
  /^((class|target|true) (label|name|class|variable)|outcome|y)$/,
  /^(species|diagnosis|survived|churn|attrition|exited|quality|variety|(is )?fraud|(heart )?disease)$/,
];
const ID_NAME = /(^| )(id|uuid|guid|index|idx)$|^(id|unnamed|rownames?)( |$)|^(#|row|no|nr|key)$/;
const NUMBERING_NAME = /(^| )(number|no|nr|num|code|serial|record)$/;
const FEW_CLASSES = 30;

/** "PassengerId" and "passenger_id" both become "passenger id". */
export function wordsOf({ name, named }: TableColumn): string {
  if (!named) return '';
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, ' ')
    .trim();
}

export function findColumn(table: Table, wanted: string | number): TableColumn | undefined {
  const name = String(wanted).trim().normalize('NFC');
  const byNumber = () => table.columns.find(({ number }) => [`${number}`, `column ${number}`].includes(name));
  const byName = () =>
    table.columns.find((column) => column.name === name) ??
    table.columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  return typeof wanted === 'number' ? (byNumber() ?? byName()) : (byName() ?? byNumber());
}

function couldBeLabel(table: Table, column: TableColumn, mostClasses: number): boolean {
  const { type, distinct, present, wholeNumbers, numbers } = profileOf(table, column);
  if (type === 'date' || distinct < 2 || distinct > Math.min(mostClasses, Math.max(present / 2, 2)))
    return false;
  if (type === 'category') return true;
  const [low = 0, high = 0] = extent(numbers);
  const years = low >= 1900 && high <= 2100;
  return wholeNumbers && !years;
}

/** By declaration, by name, then at either end of the table, where labels usually stand. */
export function guessLabel(table: Table, candidates: TableColumn[]): { column?: TableColumn; sure: boolean } {
  const output = candidates.findLast(({ declared }) => declared?.role === 'output');
  if (output) return { column: output, sure: true };

  const hasX = table.columns.some((column) => wordsOf(column) === 'x');
  const named = LABEL_NAMES.flatMap((pattern, rank) =>
    candidates
      .filter((column) => pattern.test(wordsOf(column)) && !(hasX && wordsOf(column) === 'y'))
      .filter((column) => rank === 0 || couldBeLabel(table, column, LIMITS.classes))
      .reverse(),
  );
  if (named.length > 0) {
    const column = named.find((one) => couldBeLabel(table, one, LIMITS.classes)) ?? named[0];
    return { column, sure: named.length === 1 && LABEL_NAMES[0].test(wordsOf(column)) };
  }

  const usable = candidates.filter((column) => !reasonToLeaveOut(table, column));
  const isText = (column: TableColumn) => profileOf(table, column).type === 'category';
  const ends = [...usable.slice(-1), ...usable.slice(0, 1)];
  // The only text in a table, before a last column that looks like one more measurement.
  const lettersFirst =
    usable.length > 1 && usable.findLastIndex(isText) === 0 && profileOf(table, ends[0]).distinct > 10;
  // Pixels at an image's edge are nearly always zero; a label as lopsided still gets its turn below.
  const isPixels = usable.length > 100 && profileOf(table, ends[0]).distinct > 2;
  if (lettersFirst || isPixels) ends.reverse();
  const column =
    ends.find((end) => couldBeLabel(table, end, isText(end) ? LIMITS.classes : FEW_CLASSES)) ??
    usable.findLast((other) => isText(other) && couldBeLabel(table, other, FEW_CLASSES)) ??
    ends.find((end) => couldBeLabel(table, end, 100));
  return { column, sure: false };
}

export function guessClient(table: Table, candidates: TableColumn[]): TableColumn | undefined {
  return candidates.find((column) => {
    if (!/^client( (id|name))?$/.test(wordsOf(column))) return false;
    const { distinct, present } = profileOf(table, column);
    return present === table.lines.length && distinct <= Math.min(LIMITS.clients, present / 2);
  });
}

/** Numbers that name things, such as shops, and so have no order. */
export function isCode(table: Table, column: TableColumn): boolean {
  const { wholeNumbers, distinct } = profileOf(table, column);
  return /(^| )id$/.test(wordsOf(column)) && wholeNumbers && distinct <= LIMITS.categories;
}

function isId(table: Table, column: TableColumn): boolean {
  const { type, numbers, wholeNumbers, distinct, present } = profileOf(table, column);
  const words = wordsOf(column);
  const unique = distinct / present;
  if (type === 'numeric' && !wholeNumbers) return false;
  // A "body mass index" is a measurement, and its values repeat.
  if (ID_NAME.test(words))
    return (
      unique > (/ (index|idx)$/.test(words) ? 0.99 : 0.5) ||
      (distinct > LIMITS.categories && words.endsWith('id'))
    );
  if (type !== 'numeric') return false;
  const first = column === table.columns[0];
  if (first && table.hasHeader && !column.named) return true;
  if (NUMBERING_NAME.test(words) && unique > 0.8 && present >= 10) return true;

  const [low = 0, high = 0] = extent(numbers);
  if (unique === 1 && high - low + 1 === distinct) return present >= (first ? 5 : 20);
  if (!first || present < 20) return false;
  // Values are listed in order of appearance: a counter with gaps still only rises.
  if (
    unique === 1 &&
    (low <= 10 || !column.named) &&
    numbers.every((value, at) => at === 0 || value > numbers[at - 1])
  )
    return true;
  return !column.named && unique > 0.8 && (median(numbers) ?? 0) >= 10_000;
}

/** Completes "left out, because …". */
export function reasonToLeaveOut(table: Table, column: TableColumn): string | undefined {
  const { type, distinct, present } = profileOf(table, column);
  if (present === 0) return 'it has no values';
  if (distinct === 1) return 'it has only one value';
  if (column.declared?.role === 'unused') return 'the file does not list it as an input';
  if (type === 'date') return 'it holds dates or times';
  if (!column.declared?.categories && isId(table, column)) return 'it looks like an id or a row number';
  if (type === 'numeric') return undefined;
  if (distinct > LIMITS.categories) return `it has more than ${LIMITS.categories} different values`;
  const isFreeText = (distinct > 20 && distinct > present / 2) || (distinct >= 8 && distinct === present);
  return isFreeText ? 'most of its values differ, like names or free text' : undefined;
}
