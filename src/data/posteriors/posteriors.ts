/** A table of a user's own model outputs: an optional client, a label, and a probability for each class. */
import { greatest, groups } from 'd3-array';
import { argmax, indices } from '../../math/arrays';
import { listed } from '../../text/format';
import { InputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import { EACH_FILE, NONE, type PlanSettings } from '../plan-settings';
import { oneHotColumn, oneHotSets } from '../planning/one-hot';
import { clientsOf } from '../planning/rows';
import { MISSING } from '../tables/categories';
import { textAt } from '../tables/cells';
import { CLIENT_NAME, findColumn, wordsOf } from '../tables/ids';
import { numbersOf, profileOf } from '../tables/profile';
import type { Table, TableColumn } from '../tables/table';
import { cellAt, quoted, rowAt, titleOf } from '../tables/wording';
import { findOutputs, LOG_OF_ZERO, PREDICTION_NAME } from './columns';
import {
  bestReading,
  classNamedBy,
  disagreementNotice,
  labelFault,
  type Reading,
  readingsOf,
} from './labels';
import { isShare, toProbabilities } from './probabilities';

export interface Posteriors {
  title: string;
  classes: string[];
  /** How the user's labels write each class. */
  spellings: string[];
  /** Whose data rows `rows` count through, one file after another. */
  files: { name: string; rows: number }[];
  /** In order of first appearance. */
  clients: ClientPosteriors[];
  notices: string[];
  /** The columns that they were read from. */
  source: { labels: TableColumn[]; client?: TableColumn; outputs: TableColumn[]; agreement: number };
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
const LABEL_NAMES = [/^labels?$/, /^(true (label|class)|y true|target|class|y|truth|actual|obs(erved)?)$/];

function chosenColumn(table: Table, wanted: string | number): TableColumn {
  const column = findColumn(table, wanted);
  if (column) return column;
  throw new InputError(
    `${table.name} has no column ${quoted(String(wanted))}. Its columns are ${listed(table.columns.map(({ name }) => quoted(name)))}.`,
  );
}

function namedColumns(table: Table, choices: PlanSettings) {
  const excluded = (choices.exclude ?? []).map((name) => chosenColumn(table, name));
  const columns = table.columns.filter((column) => !excluded.includes(column));
  const ownFile = columns.findLast(({ declared }) => declared?.role === 'output');
  const label =
    (choices.labels?.length && ownFile) ||
    (choices.label
      ? chosenColumn(table, choices.label)
      : (ownFile ??
        LABEL_NAMES.flatMap((pattern) => columns.filter((column) => pattern.test(wordsOf(column)))).at(0)));
  const guessed = columns.find((column) => column !== label && CLIENT_NAME.test(wordsOf(column)));
  const client =
    choices.client === NONE || choices.client === EACH_FILE
      ? undefined
      : choices.client
        ? chosenColumn(table, choices.client)
        : guessed;
  return {
    label,
    client,
    others: columns.filter(
      (column) => ![label, client, guessed].includes(column) && column.declared?.role !== 'aside',
    ),
  };
}

function readValues(table: Table, columns: TableColumn[]): Float64Array {
  const values = new Float64Array(table.lines.length * columns.length);
  for (const [at, column] of columns.entries()) {
    for (const [row, number] of numbersOf(table, column).entries()) {
      const cell = Number.isNaN(number) ? textAt(column, row) : undefined;
      if (cell !== undefined && !LOG_OF_ZERO.test(cell))
        throw new InputError(
          `${cellAt(table, column, row)}: ${cell ? `${quoted(cell)} is not a number` : 'the probability is missing'}.`,
        );
      values[row * columns.length + at] = cell === undefined ? number : -Infinity;
    }
    const { ambiguity } = profileOf(table, column);
    if (ambiguity) throw new InputError(ambiguity);
  }
  return values;
}

/** One score is the chance of the second class, or else its logit. */
function readOutputs(table: Table, columns: TableColumn[], notices: string[]): Float64Array {
  let values = readValues(table, columns);
  if (columns.length === 1) {
    const scores = values;
    const areLogits = scores.filter((score) => !isShare(score) && score < 0).length >= scores.length / 10;
    const first = (score: number) => (areLogits ? 0 : 1 - score);
    const stray = areLogits ? -1 : scores.findIndex((score) => !isShare(score));
    if (stray >= 0)
      throw new InputError(`${cellAt(table, columns[0], stray)}: ${scores[stray]} is not a probability.`);
    values = new Float64Array(2 * scores.length).map((_, at) =>
      at % 2 ? scores[at >> 1] : first(scores[at >> 1]),
    );
  }
  return toProbabilities(values, values.length / table.lines.length, (row) => rowAt(table, row), notices);
}

/** The column that best fits the top classes without being just them, as a column of predictions is. */
function guessLabel(
  candidates: TableColumn[],
  readingsIn: (column: TableColumn) => Reading[],
): TableColumn | undefined {
  const fitting = candidates.flatMap((column) => {
    const agreement = bestReading(readingsIn(column))?.agreement;
    return agreement === undefined || PREDICTION_NAME.test(wordsOf(column)) ? [] : { column, agreement };
  });
  const rank = ({ agreement }: (typeof fitting)[0]) => (agreement === 1 ? 0.6 : agreement);
  return greatest(fitting, rank)?.column;
}

function rowsByClient(table: Table, column: TableColumn | undefined, isOne: boolean): [string, number[]][] {
  const rows = indices(table.lines.length);
  const clients = isOne ? undefined : clientsOf(table, column);
  if (!clients) return [[ONLY_CLIENT, rows]];
  const { names, ofRow } = clients;
  if (column && ofRow.includes(MISSING))
    throw new InputError(`${cellAt(table, column, ofRow.indexOf(MISSING))}: the client is missing.`);
  return groups(rows, (row) => names[ofRow[row]]);
}

/** Throws an InputError if the table is not a posteriors file. Nothing is tested here, so read it with no test files. */
export function tablePosteriors(table: Table, choices: PlanSettings = {}): Posteriors {
  const { label: named, client, others } = namedColumns(table, choices);
  const found = findOutputs(table, others, named?.values ?? []);
  const included = (choices.include ?? []).map((name) => chosenColumn(table, name));
  const outputs = others.filter((column) => found.includes(column) || included.includes(column));
  const extras = others.filter((column) => !outputs.includes(column));
  if (outputs.length === 0)
    throw new InputError(`${table.name} needs one column of probabilities for each class. It has none.`);

  const width = Math.max(outputs.length, 2);
  const clients = rowsByClient(table, client, choices.client === NONE);
  checkCount(table.name, width, LIMITS.classes, 'classes');
  checkCount(
    table.name,
    (table.lines.length + clients.length * width) * width,
    LIMITS.posteriorCells,
    'cells',
    'Split it by client.',
  );
  const notices = [...table.notices];
  const all = readOutputs(table, outputs, notices);
  const top = new Uint16Array(table.lines.length).map((_, row) => argmax(all, row * width, width));
  const names = outputs.length === 1 ? ['', ''] : outputs.map(({ name, named }) => (named ? name : ''));
  const readingsIn = (column: TableColumn) => readingsOf(table, column, names, top);

  const marks = named ? undefined : oneHotSets(extras).find(({ length }) => length === width);
  const label =
    named ??
    (marks && oneHotColumn(marks)) ??
    guessLabel(
      extras.filter((column) => profileOf(table, column).distinct <= width),
      readingsIn,
    );
  if (!label) {
    throw new InputError(
      `No column of ${table.name} holds labels that fit its ${width} classes. Choose the label column, or give the labels in a file of their own.`,
    );
  }
  let scored = 1;
  if (
    outputs.length === 1 &&
    classNamedBy(outputs[0], readingsIn(label).at(0)?.spellings ?? ['', '']) === 0
  ) {
    scored = 0;
    for (let row = 0; row < top.length; row++) {
      all.subarray(2 * row, 2 * row + 2).reverse();
      top[row] = argmax(all, 2 * row, 2);
    }
  }
  const readings = readingsIn(label);
  const reading = bestReading(readings);
  if (!reading && outputs.length === 1 && profileOf(table, label).distinct > 2)
    throw new InputError(
      `${table.name} has one score but more than two classes. Give one column of probabilities for each class.`,
    );
  if (!reading) throw labelFault(table, label, names);
  const classes = names.map((name, at) => name || reading.spellings[at] || String(at));

  const unused = extras.filter((column) => column !== label && !marks?.includes(column));
  const absent = classes.filter((_, at) => !reading.labels.includes(at));
  const isAmbiguous =
    !reading.notice &&
    readings.some((other) => !other.notice && String(other.labels) !== String(reading.labels));
  const told = [
    unused.length > 0 && `Left out as not probabilities: ${listed(unused.map(titleOf))}.`,
    !named && `Guessed that the label is ${titleOf(label)}.`,
    outputs.length === 1 &&
      `There is one score, ${titleOf(outputs[0])}. It was read as the chance of class ${quoted(classes[scored])}.`,
    reading.notice,
    isAmbiguous &&
      `The labels could be names or indices. They were read as ${reading.spellings[0] === '0' && names[0] !== '0' ? 'indices counted from 0' : "the columns' names"}.`,
    disagreementNotice(reading, top, classes),
    absent.length > 0 && `No row has the label ${listed(absent.map(quoted))}, though rows can move there.`,
  ];
  return {
    title: table.name,
    classes,
    spellings: classes.map((_, at) => {
      const row = reading.labels.indexOf(at);
      return row < 0 ? reading.spellings[at] : textAt(label, row);
    }),
    files: (table.parts ?? [{ name: table.source ?? table.name, start: 0, end: table.lines.length }]).map(
      ({ name, start, end }) => ({ name, rows: end - start }),
    ),
    clients: clients.map(([name, rows]) => ({
      name,
      rows: Uint32Array.from(rows),
      labels: Uint16Array.from(rows, (row) => reading.labels[row]),
      posteriors: new Float64Array(rows.length * width).map(
        (_, at) => all[rows[Math.floor(at / width)] * width + (at % width)],
      ),
    })),
    notices: [...notices, ...told.filter((notice) => typeof notice === 'string')],
    source: { labels: marks ?? [label], client, outputs, agreement: reading.agreement },
  };
}
