/** How columns are named, and which would only mislead a model: ids, dates and free text. */
import { median } from 'd3-array';
import { wordsIn } from '../files';
import { LIMITS } from '../limits';
import { EACH_FILE, NONE } from '../plan-settings';
import { numbersOf, profileOf } from './profile';
import { type Table, type TableColumn, trainingRowsOf } from './table';

export const CLIENT_NAME = /^client( (id|name))?$/;
const ID_NAME = /(^| )(id|uuid|guid|index|idx)$|^(id|unnamed|rownames?)( |$)|^(#|row|no|nr|key)$/;
const NUMBERING_NAME = /(^| )(number|no|nr|num|code|serial|record)$/;

export const wordsOf = ({ name, named }: TableColumn) => (named ? wordsIn(name) : '');

export function findColumn(table: Table, wanted: string | number): TableColumn | undefined {
  const name = String(wanted).trim().normalize('NFC');
  const byNumber = () => table.columns.find(({ number }) => [`${number}`, `column ${number}`].includes(name));
  const byName = () =>
    table.columns.find((column) => column.name === name) ??
    table.columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  return typeof wanted === 'number' ? (byNumber() ?? byName()) : (byName() ?? byNumber());
}

/** Settings hold no longer text. */
const LONGEST_NAME = 500;

/** What settings call it: its name, unless that would mean something else there. */
export const keyOf = ({ name, number }: TableColumn) =>
  name === NONE || name === EACH_FILE || name.length > LONGEST_NAME ? `column ${number}` : name;

export function guessClient(table: Table, candidates: TableColumn[]): TableColumn | undefined {
  return candidates.find((column) => {
    if (column.declared?.role === 'client') return true;
    if (!CLIENT_NAME.test(wordsOf(column))) return false;
    const { distinct, present } = profileOf(table, column);
    return present >= trainingRowsOf(table) && distinct <= Math.min(LIMITS.clients, present / 2);
  });
}

/** Numbers that name things, such as shops, and so have no order. */
export function isCode(table: Table, column: TableColumn): boolean {
  const { wholeNumbers, distinct } = profileOf(table, column);
  return /(^| )id$/.test(wordsOf(column)) && wholeNumbers && distinct <= LIMITS.categories;
}

export function isId(table: Table, column: TableColumn): boolean {
  const { type, wholeNumbers, distinct, present, low, high } = profileOf(table, column);
  const words = wordsOf(column);
  // Each of several files may count its rows from the start again.
  const longest = Math.max(0, ...(table.parts ?? []).map(({ start, end }) => end - start));
  const unique = Math.min(distinct / (ID_NAME.test(words) && longest ? longest : present), 1);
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

  if (unique === 1 && high - low + 1 === distinct) return present >= (first ? 5 : 20);
  if (!first || present < 20) return false;
  const numbers = numbersOf(table, column);
  // A counter with gaps still only rises.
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
  if (column.declared?.role === 'client') return 'it names the clients';
  if (column.declared?.role === 'index') return 'it is the index that pandas saved';
  if (column.declared?.role === 'aside') return 'it comes from the file of labels';
  if (column.declared?.role === 'person' || column.declared?.role === 'group')
    return 'it names a person or a group';
  if (type === 'date') return 'it holds dates or times';
  if (!column.declared?.categories && isId(table, column)) return 'it looks like an id or a row number';
  if (type === 'numeric') return undefined;
  if (distinct > LIMITS.categories) return `it has more than ${LIMITS.categories} different values`;
  const isFreeText = (distinct > 20 && distinct > present / 2) || (distinct >= 8 && distinct === present);
  return isFreeText ? 'most of its values differ, like names or free text' : undefined;
}
