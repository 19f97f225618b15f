/** Makes the data set that a plan describes, and guesses nothing. Inputs are encoded with what the training rows alone tell. */
import { maxIndex, median } from 'd3-array';
import { clamp, countLabels, mean, sum } from '../../math/arrays';
import type { Dataset, Encoding, Origins, Samples, TableOrigin } from '../dataset';
import { InputError } from '../input-error';
import { allNotices, columnsAs } from '../plan';
import { categoriesOf, MISSING } from '../tables/categories';
import { canonicalName } from '../tables/numbers';
import { numbersOf, profileOf } from '../tables/profile';
import type { Table, TableColumn } from '../tables/table';
import { titleOf } from '../tables/wording';
import type { Proposal } from './propose';

/** Keeps an outlier among the test rows finite as a 32-bit float, and in what the model computes from it. */
const FARTHEST = 1e6;

interface Encoder {
  width: number;
  /** Writes these rows' inputs into samples of `stride` inputs, from `offset` on. */
  write(rows: Uint32Array, values: Float32Array, offset: number, stride: number): void;
  encoding: Encoding;
}

function numberEncoder(table: Table, column: TableColumn, trainRows: Uint32Array): Encoder {
  const numbers = numbersOf(table, column);
  const given = new Float64Array(trainRows.length);
  for (let at = 0; at < given.length; at++) given[at] = numbers[trainRows[at]];
  const hasGaps = profileOf(table, column).present < numbers.length;
  const fill = hasGaps ? (median(given) ?? 0) : 0;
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
    encoding: {
      column: column.name,
      kind: 'number',
      missing: column.missingCodes ?? [],
      fill: hasGaps ? fill : centre,
      mean: centre,
      deviation,
      isConstant: constant,
    },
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
    encoding: {
      column: column.name,
      kind: 'category',
      missing: column.missingCodes ?? [],
      fill: names[commonest] ?? '',
      // A column with no value in any training row still takes one input.
      categories: width > 0 ? names.filter((_, at) => counts[at] > 0) : [''],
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

export function originsOf(table: Table, trainRows: Uint32Array, testRows: Uint32Array): Origins {
  const paths = table.pictures?.flatMap(({ path }) => path ?? []) ?? [];
  const parts = table.parts ?? [{ name: table.source ?? table.name, start: 0, end: table.lines.length }];
  const placesOf = (rows: Uint32Array) => {
    if (paths.length > 0) return { file: rows, row: new Int32Array(rows.length).fill(-1) };
    const file = rows.map((row) => parts.findIndex(({ end }) => row < end));
    return { file, row: new Int32Array(rows.length).map((_, at) => rows[at] - parts[file[at]].start) };
  };
  const files = paths.length > 0 ? paths : parts.map(({ name }) => name);
  return { files, train: placesOf(trainRows), test: placesOf(testRows) };
}

/** Throws the plan's first problem. `inputsOf` is called for the training rows first. */
export function applyPlan(
  { plan, table, roles, rows }: Proposal,
  inputsOf: (rows: Uint32Array) => Samples,
): Dataset {
  if (!rows || plan.problems.length > 0) throw new InputError(plan.problems[0]);
  const { classes, clients, groupOf, trainRows, testRows } = rows;
  const ofRows = (some: Uint32Array, all: Int32Array) =>
    new Uint16Array(some.length).map((_, at) => all[some[at]]);
  const ofTestSample = clients && Int32Array.from(testRows, (row) => clients.ofRow[row]);
  const spellings = classes.names.map(
    (name) => roles.label?.values.find((value) => canonicalName(value) === name) ?? name,
  );
  return {
    title: table.name,
    classes: classes.names,
    ...(spellings.some((spelling, at) => spelling !== classes.names[at]) && { spellings }),
    ...(classes.rare.length > 0 && {
      rare: plan.classes.flatMap(({ isRare }, label) => (isRare ? label : [])),
    }),
    dataCounts: classes.counts,
    train: { ...inputsOf(trainRows), labels: ofRows(trainRows, classes.ofRow) },
    test: { ...inputsOf(testRows), labels: ofRows(testRows, classes.ofRow) },
    ...(clients && {
      clients: {
        names: clients.names,
        ofTrainSample: ofRows(trainRows, clients.ofRow),
        ...(ofTestSample?.some((client) => client !== MISSING) && { ofTestSample }),
      },
    }),
    ...(groupOf && {
      rowGroups: {
        ...(roles.group && { column: roles.group.name }),
        ofTrainSample: trainRows.map((row) => groupOf[row]),
        ofTestSample: testRows.map((row) => groupOf[row]),
      },
    }),
    ...(plan.hasOwnTest && { hasOwnTest: true }),
    origins: originsOf(table, trainRows, testRows),
    plan,
    notices: allNotices(plan),
  };
}

export function tableDataset(proposal: Proposal): Dataset {
  const { plan, table, roles, rows } = proposal;
  if (table.pictures) throw new InputError(`${table.name} holds images, not a table of features.`);
  if (!rows || plan.problems.length > 0) throw new InputError(plan.problems[0]);
  const { trainRows } = rows;
  const encoders = columnsAs(plan, 'feature').map(({ type }, at) =>
    (type === 'numeric' ? numberEncoder : oneHotEncoder)(table, roles.features[at], trainRows),
  );
  const encodings = encoders.map(({ encoding }) => encoding);
  const origin: TableOrigin = {
    features: encodings.map(({ column }) => column),
    label: roles.label?.name ?? '',
    trainRows,
    encodings,
  };
  const axes = encodings.flatMap((one) =>
    one.kind === 'number' ? { name: one.column, mean: one.mean, deviation: one.deviation } : [],
  );
  if (encoders.length === 2 && axes.length === 2) origin.axes = axes;
  return { ...applyPlan(proposal, (some) => encodeRows(some, encoders)), table: origin };
}
