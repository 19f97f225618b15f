/** A table of a user's own model outputs: an optional client, a label, and a probability for each class. */

import { groups } from 'd3-array';
import { indices } from '../../math/arrays';
import { listed } from '../../text/format';
import type { InputFile } from '../files';
import { InputError, isInputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import { categoriesOf, MISSING } from './categories';
import type { ReadOptions } from './choices';
import { wordsOf } from './guesses';
import { canonicalName, isMissing, isNumber } from './numbers';
import { LOGITS_NOTICE, toProbabilities } from './probabilities';
import { profileOf } from './profile';
import { readTable } from './read';
import type { Table, TableColumn } from './table';
import { cellAt, firstCellWith, quoted, titleOf } from './wording';

export interface Posteriors {
  title: string;
  classes: string[];
  /** In order of first appearance. */
  clients: ClientPosteriors[];
  notices: string[];
}

export interface ClientPosteriors {
  name: string;
  /** Indices into the file's data rows. */
  rows: Uint32Array;
  labels: Uint16Array;
  /** Q, as [row, class]. */
  posteriors: Float64Array;
}

/** The name of the one client of a file without a client column. */
const ONLY_CLIENT = 'all';

const LABEL_NAMES = [/^labels?$/, /^(true label|y true|target|class|y)$/];
const CLIENT_NAME = /^client( (id|name))?$/;
const BOOKKEEPING =
  /^(|id|idx|index|row|sample|unnamed \d+|pred(icted|iction)?( label| class)?|y pred|\w+ (id|index))$/;
const LOG_OF_ZERO = /^-inf(inity)?$/i;

function findLabel({ columns }: Table): TableColumn | undefined {
  return LABEL_NAMES.flatMap((pattern) => columns.filter((column) => pattern.test(wordsOf(column))))[0];
}

/** Row numbers, file names and predictions. A class that happens to be called "id" has fractions. */
function isBookkeeping(table: Table, column: TableColumn, labels: string[]): boolean {
  if (labels.includes(column.name)) return false;
  const { type, wholeNumbers, present } = profileOf(table, column);
  if (type !== 'numeric')
    return present > 0 && !column.values.some((value) => isNumber(value) || LOG_OF_ZERO.test(value));
  return wholeNumbers && BOOKKEEPING.test(wordsOf(column));
}

/** "p_cat" and "p_dog" are the classes "cat" and "dog". */
function withoutPrefix(names: string[]): string[] {
  const prefix = /^(.*[_\s:.]|\D*(?=\d+$))/.exec(names[0])?.[0] ?? '';
  const shortest = indices(prefix.length + 1).findLast((length) =>
    names.every((name) => name.startsWith(prefix.slice(0, length))),
  );
  return names.map((name) => canonicalName(name.slice(shortest)));
}

/** A label is a class's name or its index. Names come first, and the whole column is read one way if it can be. */
function readLabels(table: Table, column: TableColumn, classes: string[], notices: string[]): Uint16Array {
  const labels = column.values.map(canonicalName);
  const lookUp = (names: string[]) => {
    const indexOf = new Map(names.map((name, index) => [name, index]));
    const anyCase = new Map(names.map((name, index) => [name.toLowerCase(), index]));
    const loosely = (label: string) =>
      anyCase.size === names.length ? anyCase.get(label.toLowerCase()) : undefined;
    return labels.map((label) => indexOf.get(label) ?? loosely(label) ?? MISSING);
  };
  const byName = lookUp(classes.map(canonicalName));
  const byIndex = lookUp(indices(classes.length).map(String));
  const either = byName.map((index, code) =>
    index === MISSING && !classes.some(isNumber) ? byIndex[code] : index,
  );
  const readings = [byName, byIndex, lookUp(withoutPrefix(classes)), either];
  const [chosen, ...others] = readings.filter((reading) => !reading.includes(MISSING));
  if (!chosen) {
    const unknown = byName.findIndex((index, code) => index === MISSING && byIndex[code] === MISSING);
    const code = unknown >= 0 ? unknown : byName.indexOf(MISSING);
    const label = column.values[code];
    const cause = isMissing(label)
      ? 'the label is missing'
      : unknown >= 0
        ? `${quoted(label)} is neither a class (${listed(classes.map(quoted))}) nor an index from 0 to ${classes.length - 1}`
        : `${quoted(label)} is an index, but other labels are the columns' names`;
    throw new InputError(`${firstCellWith(table, column, code)}: ${cause}.`);
  }
  if (others.some((other) => String(other) !== String(chosen))) {
    const way = chosen === byName ? "the columns' names" : 'indices counted from 0';
    notices.push(`The labels could be names or indices. They were read as ${way}.`);
  }
  return Uint16Array.from(column.codes, (code) => chosen[code]);
}

function readValues(table: Table, columns: TableColumn[]): Float64Array {
  const values = new Float64Array(table.lines.length * columns.length);
  for (const [at, column] of columns.entries()) {
    const { numbers, ambiguity } = profileOf(table, column);
    for (const [row, code] of column.codes.entries()) {
      const cell = column.values[code];
      const value = Number.isNaN(numbers[code]) && LOG_OF_ZERO.test(cell) ? -Infinity : numbers[code];
      if (Number.isNaN(value)) {
        throw new InputError(
          `${cellAt(table, column, row)}: ${cell ? `${quoted(cell)} is not a number` : 'the probability is missing'}.`,
        );
      }
      values[row * columns.length + at] = value;
    }
    if (ambiguity) throw new InputError(ambiguity);
  }
  return values;
}

/** Any numbers pass for logits, so a column such as "epoch" would silently become a class. */
function refuseCountersAmongLogits(table: Table, columns: TableColumn[]): void {
  const whole = columns.filter((column) => profileOf(table, column).wholeNumbers);
  if (whole.length === 0 || whole.length > columns.length / 2 || table.lines.length < 10) return;
  throw new InputError(
    `${table.name}, ${titleOf(whole[0])}, holds whole numbers among what look like logits. Remove it, or save probabilities.`,
  );
}

function rowsByClient(table: Table, column: TableColumn | undefined): [string, number[]][] {
  const rows = indices(table.lines.length);
  if (!column) return [[ONLY_CLIENT, rows]];
  const { names, ofRow } = categoriesOf(table, column);
  if (ofRow.includes(MISSING))
    throw new InputError(`${cellAt(table, column, ofRow.indexOf(MISSING))}: the client is missing.`);
  return groups(rows, (row) => names[ofRow[row]]);
}

/** Throws an InputError if the table is not a posteriors file. */
export function tablePosteriors(table: Table): Posteriors {
  const label = findLabel(table);
  if (!label) {
    const found = table.hasHeader
      ? `It has ${listed(table.columns.map(({ name }) => quoted(name)))}.`
      : 'It has no header.';
    throw new InputError(
      `${table.name} needs a column named "label", and one column of probabilities for each class. ${found}`,
    );
  }
  const client = table.columns.find((column) => CLIENT_NAME.test(wordsOf(column)));
  const others = table.columns.filter((column) => column !== label && column !== client);
  const extras = others.filter((column) => isBookkeeping(table, column, label.values));
  const columns = others.filter((column) => !extras.includes(column));
  const notices = [...table.notices];
  if (extras.length > 0) notices.push(`Left out as not probabilities: ${listed(extras.map(titleOf))}.`);
  if (columns.length < 2) {
    throw new InputError(
      `${table.name} needs one column of probabilities for each class, so two at least. It has ${columns.length}.`,
    );
  }

  const width = columns.length;
  const clients = rowsByClient(table, client);
  checkCount(table.name, width, LIMITS.classes, 'classes');
  checkCount(
    table.name,
    (table.lines.length + clients.length * width) * width,
    LIMITS.posteriorCells,
    'cells',
    'Split it by client.',
  );
  const classes = columns.map(({ name }) => name);
  const labels = readLabels(table, label, classes, notices);
  const all = toProbabilities(
    readValues(table, columns),
    width,
    (row) => `${table.name}, row ${table.lines[row]}`,
    notices,
  );
  if (notices.includes(LOGITS_NOTICE)) refuseCountersAmongLogits(table, columns);
  return {
    title: table.name,
    classes,
    clients: clients.map(([name, rows]) => ({
      name,
      rows: Uint32Array.from(rows),
      labels: Uint16Array.from(rows, (row) => labels[row]),
      posteriors: new Float64Array(rows.length * width).map(
        (_, at) => all[rows[Math.floor(at / width)] * width + (at % width)],
      ),
    })),
    notices,
  };
}

export async function readPosteriors(
  file: InputFile | InputFile[],
  options: ReadOptions = {},
): Promise<Posteriors> {
  return tablePosteriors(await readTable(file, options));
}

/** Whether a dropped table is a model's outputs, not features. Logits alone cannot tell, since features look the same. */
export function looksLikePosteriors(table: Table): boolean {
  try {
    const { notices, classes } = tablePosteriors(table);
    const labels = findLabel(table)?.values ?? [];
    return (
      !notices.includes(LOGITS_NOTICE) ||
      classes.every((name) => /logit/i.test(name)) ||
      labels.every((label) => !isNumber(label))
    );
  } catch (error) {
    if (isInputError(error)) return false;
    throw error;
  }
}
