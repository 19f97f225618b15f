/** What lets exported arrays and models be joined back to the user's files, and used on new rows. */
import type { Dataset, Encoding } from '../dataset';
import { int64 } from './arrays';
import type { NpzArray } from './npz';

const inputsOf = (one: Encoding) =>
  one.kind === 'number' ? one.column : one.categories.map((name) => `${one.column}=${name}`);

/** For these training samples, and for all test samples. A picture's own file has the data row −1. */
export function originArrays(
  { origins, rowGroups, table }: Dataset,
  samples: number[],
): Record<string, NpzArray> {
  return {
    ...(origins && {
      file: samples.map((sample) => origins.files[origins.train.file[sample]]),
      data_row: int64(samples.map((sample) => origins.train.row[sample])),
      file_test: Array.from(origins.test.file, (file) => origins.files[file]),
      data_row_test: int64(origins.test.row),
    }),
    ...(rowGroups?.column && {
      group: int64(samples.map((sample) => rowGroups.ofTrainSample[sample])),
      group_test: int64(rowGroups.ofTestSample),
    }),
    ...(table && { feature_names: table.encodings.flatMap(inputsOf) }),
  };
}

/** How a row of the user's table becomes the model's inputs. Undefined for other data. */
export function preprocessingOf({ table, classes, spellings }: Dataset) {
  return (
    table && {
      how: 'Take the columns in this order. An empty cell, or one of "missing", counts as "fill". A number gives one input, (value - mean) / deviation, or 0 if "isConstant". A category gives one input for each of "categories": 1 for its own, and else 0.',
      label: table.label,
      classes: spellings ?? classes,
      columns: table.encodings,
      inputs: table.encodings.flatMap(inputsOf),
    }
  );
}
