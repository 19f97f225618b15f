/** Stage 3 of 3: splits the rows, and encodes them with what the training rows alone tell. */
import { maxIndex, median } from 'd3-array';
import { clamp, countLabels, mean, sum } from '../../math/arrays';
import type { Dataset, Samples, TableOrigin } from '../dataset';
import { InputError } from '../input-error';
import { categoriesOf, MISSING } from './categories';
import type { TableChoices } from './choices';
import { planTable } from './plan';
import { numbersOf, profileOf } from './profile';
import { classesOf, clientsOf, splitTest } from './rows';
import type { Table, TableColumn } from './table';
import type { ColumnPlan } from './table-plan';
import { titleOf } from './wording';

/** Keeps an outlier among the test rows finite as a 32-bit float, and in what the model computes from it. */
const FARTHEST = 1e6;

interface Encoder {
  width: number;
  /** Writes these rows' inputs into samples of `stride` inputs, from `offset` on. */
  write(rows: Uint32Array, values: Float32Array, offset: number, stride: number): void;
  axis?: NonNullable<TableOrigin['axes']>[number];
}

function numberEncoder(table: Table, column: TableColumn, trainRows: Uint32Array): Encoder {
  const numbers = numbersOf(table, column);
  const given = new Float64Array(trainRows.length);
  for (let at = 0; at < given.length; at++) given[at] = numbers[trainRows[at]];
  const fill = profileOf(table, column).present < numbers.length ? (median(given) ?? 0) : 0;
  let constant = true;
  for (let at = 0; at < given.length; at++) {
    if (Number.isNaN(given[at])) given[at] = fill;
    if (given[at] !== given[0]) constant = false;
  }
  const centre = constant ? given[0] : mean(given);
  let squares = 0;
  for (let at = 0; at < given.length; at++) squares += (given[at] - centre) ** 2;
  const deviation = Math.sqrt(squares / given.length) || 1;
  if (!Number.isFinite(centre + deviation)) {
    throw new InputError(`${table.name}, ${titleOf(column)}, holds numbers too large to scale.`);
  }
  return {
    width: 1,
    write(rows, values, offset, stride) {
      // The model never sees a column vary that is constant in training, so it must not vary in testing either.
      if (constant) return;
      // Asked for again, so that a wide table of codes is never held as numbers all at once.
      const all = numbersOf(table, column);
      for (let at = 0; at < rows.length; at++) {
        const value = Number.isNaN(all[rows[at]]) ? fill : all[rows[at]];
        values[at * stride + offset] = clamp((value - centre) / deviation, -FARTHEST, FARTHEST);
      }
    },
    axis: { name: column.name, mean: centre, deviation },
  };
}

/** One input for each category of the training rows. A category seen only in testing sets none. */
function oneHotEncoder(table: Table, column: TableColumn, trainRows: Uint32Array): Encoder {
  const { names, ofRow } = categoriesOf(table, column);
  const seen = new Int32Array(trainRows.length).map((_, at) => ofRow[trainRows[at]]);
  const counts = countLabels(
    seen.filter((index) => index !== MISSING),
    names.length,
  );
  let width = 0;
  const inputOf = counts.map((count) => (count > 0 ? width++ : undefined));
  const commonest = maxIndex(counts);
  return {
    width: Math.max(width, 1),
    write(rows, values, offset, stride) {
      for (let at = 0; at < rows.length; at++) {
        const input = inputOf[ofRow[rows[at]] === MISSING ? commonest : ofRow[rows[at]]];
        if (input !== undefined) values[at * stride + offset + input] = 1;
      }
    },
  };
}

function encodeRows(rows: Uint32Array, encoders: Encoder[]): Samples {
  const width = sum(encoders.map((encoder) => encoder.width));
  const values = new Float32Array(rows.length * width);
  let offset = 0;
  for (const encoder of encoders) {
    encoder.write(rows, values, offset, width);
    offset += encoder.width;
  }
  return { count: rows.length, width, values };
}

/** All of a data set but its samples' inputs, which `complete` takes. Throws the plan's first problem. */
export function splitTable(table: Table, choices: TableChoices, seed: number) {
  const plan = planTable(table, choices);
  if (plan.problems.length > 0) throw new InputError(plan.problems[0]);
  const withRole = (role: ColumnPlan['role']) =>
    table.columns.filter((_, at) => plan.columns[at].role === role);
  const [label] = withRole('label');
  const classes = classesOf(table, label, choices.testShare);
  const { trainRows, testRows } = splitTest(table, classes, seed, choices.fold);
  const clients = plan.clients && clientsOf(table, withRole('client').at(0));
  const ofRows = (rows: Uint32Array, all: Int32Array) =>
    new Uint16Array(rows.length).map((_, at) => all[rows[at]]);

  const parts = table.parts ?? [{ name: table.name, start: 0, end: table.lines.length }];
  const placesOf = (rows: Uint32Array) => {
    const file = rows.map((row) => parts.findIndex(({ end }) => row < end));
    return { file, row: Int32Array.from(rows, (row, at) => row - parts[file[at]].start) };
  };

  const complete = (inputsOf: (rows: Uint32Array) => Samples): Dataset => ({
    title: table.name,
    classes: classes.names,
    dataCounts: classes.counts,
    train: { ...inputsOf(trainRows), labels: ofRows(trainRows, classes.ofRow) },
    test: { ...inputsOf(testRows), labels: ofRows(testRows, classes.ofRow) },
    ...(clients && { clients: { names: clients.names, ofTrainSample: ofRows(trainRows, clients.ofRow) } }),
    ...(classes.hasOwnTest && { hasOwnTest: true }),
    origins: { files: parts.map(({ name }) => name), train: placesOf(trainRows), test: placesOf(testRows) },
    notices: plan.notices,
  });
  return { plan, label, trainRows, complete };
}

export function tableDataset(table: Table, choices: TableChoices, seed: number): Dataset {
  const { plan, label, trainRows, complete } = splitTable(table, choices, seed);
  const features = plan.columns.flatMap(({ role, type }, at) =>
    role === 'feature' ? { type, column: table.columns[at] } : [],
  );
  if (features.length === 0) throw new InputError(`${table.name} holds images, not a table of features.`);
  const encoders = features.map(({ type, column }) =>
    (type === 'numeric' ? numberEncoder : oneHotEncoder)(table, column, trainRows),
  );
  const origin: TableOrigin = {
    features: features.map(({ column }) => column.name),
    label: label.name,
    trainRows,
  };
  const axes = encoders.flatMap(({ axis }) => axis ?? []);
  if (encoders.length === 2 && axes.length === 2) origin.axes = axes;
  return { ...complete((rows) => encodeRows(rows, encoders)), table: origin };
}
