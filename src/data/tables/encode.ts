/** Stage 3 of 3: splits the rows, and encodes them with what the training rows alone tell. */
import { maxIndex, median } from 'd3-array';
import { clamp, countLabels, mean, sum } from '../../math/arrays';
import { randomStream, shuffle } from '../../math/random';
import type { Dataset, LabelledSamples, TableOrigin } from '../dataset';
import { InputError } from '../input-error';
import { categoriesOf, MISSING } from './categories';
import type { TableChoices } from './choices';
import { planTable } from './plan';
import { profileOf } from './profile';
import type { Table, TableColumn } from './table';
import type { ColumnPlan, TablePlan } from './table-plan';
import { titleOf } from './wording';

/** Keeps an outlier among the test rows finite as a 32-bit float, and in what the model computes from it. */
const FARTHEST = 1e6;

interface Encoder {
  width: number;
  /** Writes one data row's inputs into `values`, from `at` on. */
  write(row: number, values: Float32Array, at: number): void;
  axis?: NonNullable<TableOrigin['axes']>[number];
}

function numberEncoder(table: Table, column: TableColumn, trainRows: number[]): Encoder {
  const { numbers } = profileOf(table, column);
  const given = new Float64Array(trainRows.length);
  for (let at = 0; at < given.length; at++) given[at] = numbers[column.codes[trainRows[at]]];
  const fill = numbers.some(Number.isNaN) ? (median(given) ?? 0) : 0;
  for (let at = 0; at < given.length; at++) if (Number.isNaN(given[at])) given[at] = fill;
  const constant = given.every((value) => value === given[0]);
  const centre = constant ? given[0] : mean(given);
  let squares = 0;
  for (let at = 0; at < given.length; at++) squares += (given[at] - centre) ** 2;
  const deviation = Math.sqrt(squares / given.length) || 1;
  if (!Number.isFinite(centre + deviation)) {
    throw new InputError(`${table.name}, ${titleOf(column)}, holds numbers too large to scale.`);
  }
  // The model never sees a column vary that is constant in training, so it must not vary in testing either.
  const scaled = numbers.map((value) =>
    constant ? 0 : clamp(((Number.isNaN(value) ? fill : value) - centre) / deviation, -FARTHEST, FARTHEST),
  );
  return {
    width: 1,
    write(row, values, at) {
      values[at] = scaled[column.codes[row]];
    },
    axis: { name: column.name, mean: centre, deviation },
  };
}

/** One input for each category of the training rows. A category seen only in testing sets none. */
function oneHotEncoder(table: Table, column: TableColumn, trainRows: number[]): Encoder {
  const { names, ofRow } = categoriesOf(table, column);
  const counts = countLabels(
    trainRows.map((row) => ofRow[row]).filter((index) => index !== MISSING),
    names.length,
  );
  let width = 0;
  const inputOf = counts.map((count) => (count > 0 ? width++ : undefined));
  const commonest = maxIndex(counts);
  return {
    width: Math.max(width, 1),
    write(row, values, at) {
      const input = inputOf[ofRow[row] === MISSING ? commonest : ofRow[row]];
      if (input !== undefined) values[at + input] = 1;
    },
  };
}

/** Each class gives its own share to the test set. Both parts keep the file's order. */
function splitRows(
  labels: Int32Array,
  classes: TablePlan['classes'],
  seed: number,
  fold: TableChoices['fold'],
) {
  const rowsOfClass = classes.map((): number[] => []);
  for (const [row, label] of labels.entries()) if (label !== MISSING) rowsOfClass[label].push(row);
  const shuffled = rowsOfClass.map((rows, label) => shuffle(rows, randomStream(seed, 'testSplit', label)));
  const tested = new Set(
    fold
      ? shuffled.flat().filter((_, at) => at % fold.count === fold.index)
      : shuffled.flatMap((rows, label) => rows.slice(0, classes[label].testCount)),
  );
  const labelled = [...labels.keys()].filter((row) => labels[row] !== MISSING);
  return {
    trainRows: labelled.filter((row) => !tested.has(row)),
    testRows: labelled.filter((row) => tested.has(row)),
  };
}

function encodeRows(rows: number[], labels: Int32Array, encoders: Encoder[]): LabelledSamples {
  const width = sum(encoders.map((encoder) => encoder.width));
  const values = new Float32Array(rows.length * width);
  let offset = 0;
  for (const encoder of encoders) {
    for (let at = 0; at < rows.length; at++) encoder.write(rows[at], values, at * width + offset);
    offset += encoder.width;
  }
  return { count: rows.length, width, values, labels: Uint16Array.from(rows, (row) => labels[row]) };
}

/** Throws the plan's first problem, if it has any. */
export function tableDataset(table: Table, choices: TableChoices, seed: number): Dataset {
  const plan = planTable(table, choices);
  if (plan.problems.length > 0) throw new InputError(plan.problems[0]);
  const withRole = (role: ColumnPlan['role']) =>
    table.columns.filter((_, at) => plan.columns[at].role === role);
  const labels = categoriesOf(table, withRole('label')[0]).ofRow;
  const { trainRows, testRows } = splitRows(labels, plan.classes, seed, choices.fold);
  const encoders = plan.columns.flatMap(({ role, type }, at) =>
    role === 'feature'
      ? (type === 'numeric' ? numberEncoder : oneHotEncoder)(table, table.columns[at], trainRows)
      : [],
  );

  const origin: TableOrigin = {
    features: withRole('feature').map(({ name }) => name),
    label: withRole('label')[0].name,
    trainRows: Uint32Array.from(trainRows),
  };
  const axes = encoders.flatMap(({ axis }) => axis ?? []);
  if (encoders.length === 2 && axes.length === 2) origin.axes = axes;
  for (const column of withRole('client')) {
    const { names, ofRow } = categoriesOf(table, column);
    origin.clients = { names, ofTrainSample: Uint16Array.from(trainRows, (row) => ofRow[row]) };
  }
  return {
    title: table.name,
    classes: plan.classes.map(({ name }) => name),
    dataCounts: plan.classes.map(({ count }) => count),
    train: encodeRows(trainRows, labels, encoders),
    test: encodeRows(testRows, labels, encoders),
    table: origin,
    notices: plan.notices,
  };
}
