/** Columns that name a site, a person or a side of the split. As features they would let a model cheat. */

import { type Role, roleIn } from '../file-names';
import { LIMITS } from '../limits';
import { type Categories, categoriesOf, MISSING } from '../tables/categories';
import { textAt } from '../tables/cells';
import { flagsOf, isFlag } from '../tables/flags';
import { isId, wordsOf } from '../tables/ids';
import { numbersOf, profileOf } from '../tables/profile';
import { cellsOf, type Table, type TableColumn, trainingRowsOf } from '../tables/table';

const TAG = '( ?(id|ids|no|nr|nbr|num|number|name|code|key|#))';
const SITE = 'client|site|hospital|clinic|cent(er|re)|institution|institute|facility|silo';
const PERSON =
  'patient|subject|subj|participant|person|individual|volunteer|user|speaker|writer|donor|animal|mouse';
const SITE_NAME = new RegExp(
  `^((study|source|recruiting|data|clinical) )?(${SITE})s?${TAG}?$|^(dataset|cohort)${TAG}?$`,
);
const PLACE_NAME = new RegExp(
  `^(location|source|region|country|city|school|device|branch|store|lab|study)${TAG}?$`,
);
const PERSON_NAME = new RegExp(`^(${PERSON})s?${TAG}?$|^([eiprsu]id|ptid|usubjid|mrn)$`);
const UNIT_NAME = new RegExp(
  `^(client|customer|account|member|student|child|case|family|household|lesion|session|recording|group|cluster|pat|pt|sub)${TAG}$`,
);
const SPLIT_NAME = /^((cv |k ?)?fold|split|partition|subset)( id)?$/;
const SPLIT_FLAG =
  /^((is|in) (train(ing)?|test|val|valid|validation|holdout)( set)?|train|holdout|(train|test) set)$/;
const FEWEST_GROUPS = 4;
/** Where no name says so, a value names a person only if there are many, each with few rows. */
const MANY_GROUPS = 8;
const FEW_ROWS = 20;

export interface Guessed {
  column: TableColumn;
  /** Completes "because …". */
  reason: string;
}

/** What a file or an array of this name tells of each row. */
export function whoIsNamed(words: string): { word: string; role: 'client' | 'person' | 'group' } | undefined {
  const find = (names: string) => new RegExp(`(?:^| )(${names})s?( |$)`).exec(words)?.[1];
  const [site, person, group] = [SITE, PERSON, 'group'].map(find);
  if (site) return { word: site, role: 'client' };
  return person ? { word: person, role: 'person' } : group ? { word: group, role: 'group' } : undefined;
}

function holdsNames(table: Table, column: TableColumn): boolean {
  const { type, wholeNumbers } = profileOf(table, column);
  return type === 'category' ? !isFlag(table, column) : type === 'numeric' && wholeNumbers;
}

export function couldBeClients(table: Table, column: TableColumn): boolean {
  const { distinct, present } = profileOf(table, column);
  const isInTraining =
    !column.absentFrom?.some(({ isTest }) => !isTest) && present >= trainingRowsOf(table) / 2;
  return (
    holdsNames(table, column) &&
    isInTraining &&
    distinct > 1 &&
    distinct <= Math.min(LIMITS.clients, present / 2)
  );
}

export function guessSite(table: Table, candidates: TableColumn[]): Guessed | undefined {
  const fitting = candidates.filter(
    (column) => SITE_NAME.test(wordsOf(column)) && couldBeClients(table, column),
  );
  const column = fitting.find((one) => /client/.test(wordsOf(one))) ?? fitting.at(0);
  return column && { column, reason: 'its name says so' };
}

/** A place, which may as well be a feature. */
export const mayNameSites = (table: Table, column: TableColumn) =>
  PLACE_NAME.test(wordsOf(column)) && couldBeClients(table, column);

/** Each row's group. Names that all differ, such as S01_1 and S01_2, are a person's with a number for each row. */
export function groupsIn(table: Table, column: TableColumn): Categories {
  const whole = categoriesOf(table, column);
  if (profileOf(table, column).type !== 'category' || whole.counts.some((count) => count > 1)) return whole;
  const stems = cellsOf(column.codes.length, (row) =>
    textAt(column, row).replace(/(?<=\d\D*)[_\-/ ]\p{L}{0,5}\d+(\.\w+)?$/u, ''),
  );
  return categoriesOf(table, { ...column, numbers: undefined, ...stems });
}

function hasOneLabelEach({ ofRow, names }: Categories, labels: Int32Array): boolean {
  const labelOf = new Int32Array(names.length).fill(MISSING);
  return ofRow.every((group, row) => {
    if (group === MISSING || labels[row] === MISSING) return true;
    if (labelOf[group] === MISSING) labelOf[group] = labels[row];
    return labelOf[group] === labels[row];
  });
}

function repeats(table: Table, column: TableColumn): boolean {
  const { distinct, present, high } = profileOf(table, column);
  // 64-bit ids differ only as text.
  const count = high > Number.MAX_SAFE_INTEGER ? categoriesOf(table, column).names.length : distinct;
  return holdsNames(table, column) && count >= FEWEST_GROUPS && count < present;
}

const isSmall = (groups: number, rows: number) => groups >= MANY_GROUPS && rows <= FEW_ROWS * groups;
/** Many values, each in a few rows. */
const areLikePeople = (groups: number, rows: number) => isSmall(groups, rows) && groups <= rows / 1.5;

export function mayNamePeople(table: Table, column: TableColumn): boolean {
  const { distinct, present } = profileOf(table, column);
  return repeats(table, column) && areLikePeople(distinct, present);
}

/** By its name alone, which is known before the label is. */
export function guessPerson(table: Table, candidates: TableColumn[]): Guessed | undefined {
  for (const pattern of [PERSON_NAME, UNIT_NAME]) {
    const column = candidates.find((one) => pattern.test(wordsOf(one)) && repeats(table, one));
    if (column) return { column, reason: 'its name says so, and its values repeat' };
  }
}

/** An id that repeats, or many names that each have a few rows and one label. */
export function guessGroup(table: Table, candidates: TableColumn[], label: TableColumn): Guessed | undefined {
  const labels = categoriesOf(table, label);
  // Files may each count their rows from the start, and a shop's id is a category.
  const repeatsInFile = (column: TableColumn) => {
    const { ofRow } = categoriesOf(table, column);
    return (table.parts ?? [{ start: 0, end: ofRow.length }]).some(({ start, end }) => {
      const own = ofRow.subarray(start, end).filter((index) => index !== MISSING);
      return new Set(own).size < own.length;
    });
  };
  const id = candidates.find((column) => {
    const { distinct, present } = profileOf(table, column);
    const words = wordsOf(column);
    const isNamedSo = words === 'id' || (/ id$/.test(words) && isSmall(distinct, present));
    return (
      repeats(table, column) &&
      (isNamedSo || (!table.hasHeader && isId(table, column))) &&
      repeatsInFile(column)
    );
  });
  if (id) return { column: id, reason: 'it is an id that repeats' };

  const chance = labels.counts.reduce((total, count) => total + (count / labels.ofRow.length) ** 2, 0);
  const isLikely = (groups: number, rows: number) =>
    areLikePeople(groups, rows) && chance ** (rows - groups) < 1e-4;
  const column = candidates.find((one) => {
    const { type, present, distinct, wholeNumbers } = profileOf(table, one);
    if (type === 'category') {
      const groups = groupsIn(table, one);
      return isLikely(groups.names.length, present) && hasOneLabelEach(groups, labels.ofRow);
    }
    // Numbers must also lead the table, each in one run of rows.
    if (!wholeNumbers || one !== table.columns[0] || !isLikely(distinct, present)) return false;
    const numbers = numbersOf(table, one);
    const goesOn = (row: number) => numbers[row] === numbers[row - 1];
    return (
      numbers.every((_, row) => !goesOn(row) || labels.ofRow[row] === labels.ofRow[row - 1]) &&
      numbers.filter((_, row) => !goesOn(row)).length === distinct
    );
  });
  return column && { column, reason: 'its names repeat, each with one label' };
}

/** What each row's cell says: train, test, or the validation set. Undefined where it says none of these. */
export function sidesIn(table: Table, column: TableColumn): (row: number) => Role | undefined {
  const { ofRow, names } = categoriesOf(table, column);
  if (isFlag(table, column)) {
    const flags = flagsOf(column);
    const yes = roleIn(column.name) === 'train' ? 'train' : 'test';
    return (row) =>
      ofRow[row] === MISSING ? undefined : flags[row] ? yes : yes === 'train' ? 'test' : 'train';
  }
  const roles = names.map(roleIn);
  return (row) => roles[ofRow[row]];
}

export function guessSplit(table: Table, candidates: TableColumn[]): Guessed | undefined {
  const saysSides = (column: TableColumn) => {
    const { type, distinct } = profileOf(table, column);
    if (type !== 'category' || distinct < 2 || distinct > 6) return false;
    const roles = categoriesOf(table, column).names.map(roleIn);
    const isNamedSo = SPLIT_NAME.test(wordsOf(column));
    return (
      roles.includes('train') &&
      roles.some((role) => role && role !== 'train') &&
      (isNamedSo || roles.every(Boolean))
    );
  };
  const byValues = candidates.find(saysSides);
  if (byValues) return { column: byValues, reason: 'its values say train and test' };
  const flag = candidates.find((column) => SPLIT_FLAG.test(wordsOf(column)) && isFlag(table, column));
  return flag && { column: flag, reason: 'its name says so' };
}

function hasOneValueInEachFile(table: Table, column: TableColumn): boolean {
  const parts = table.parts?.filter(({ isTest, start, end }) => !isTest && end - start > 5) ?? [];
  if (parts.length < 2 || column.numbers || profileOf(table, column).distinct > (table.parts?.length ?? 0))
    return false;
  const { codes } = column;
  const isEven = parts.every(({ start, end }) =>
    codes.subarray(start, end).every((code) => code === codes[start]),
  );
  return isEven && new Set(parts.map(({ start }) => codes[start])).size > 1;
}

/** For a column that got none of these roles. Completes "left out, because …". */
export function namingReason(table: Table, column: TableColumn): string | undefined {
  const words = wordsOf(column);
  const { distinct, high } = profileOf(table, column);
  if (hasOneValueInEachFile(table, column)) return 'it has one value in each file, and so names the file';
  if (SPLIT_NAME.test(words) && distinct <= 20) return 'it names a split';
  if (guessSplit(table, [column])) return 'it names a split';
  if (!holdsNames(table, column)) return undefined;
  if (SITE_NAME.test(words)) return 'it names a site';
  if ((PERSON_NAME.test(words) || UNIT_NAME.test(words)) && distinct >= FEWEST_GROUPS)
    return 'it names a person or a group';
  return /id$/.test(words) && high > Number.MAX_SAFE_INTEGER
    ? 'it looks like an id or a row number'
    : undefined;
}
