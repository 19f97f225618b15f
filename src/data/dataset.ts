import type { Plan } from './plan';

/** Rows of equal width. Images stay bytes, row by row with interleaved channels; all else is floats. */
export interface Samples {
  count: number;
  width: number;
  values: Float32Array | Uint8Array;
}

export interface LabelledSamples extends Samples {
  labels: Uint16Array;
}

export interface ImageShape {
  height: number;
  width: number;
  channels: number;
}

/** Data as read or generated, before any imbalance or partition. */
export interface Dataset {
  /** What the page calls it, such as "CIFAR-10" or a file's name. */
  title: string;
  classes: string[];
  /** How the user's file writes each class, where that differs: 01 or 1.0 for the class 1. */
  spellings?: string[];
  /** The classes that the user marked as rare. */
  rare?: number[];
  /** Rows of each class as read, before any test split (with separate test files: the training rows). */
  dataCounts: number[];
  train: LabelledSamples;
  test: LabelledSamples;
  image?: ImageShape;
  table?: TableOrigin;
  /** From a client column or one file for each site, in place of the Dirichlet partition. */
  clients?: {
    names: string[];
    ofTrainSample: Uint16Array;
    /** Where test samples name their client. It is −1 for one that names none of `names`. */
    ofTestSample?: Int32Array;
  };
  /** Absent where every sample stands alone. */
  rowGroups?: RowGroups;
  /** For the user's own files. */
  origins?: Origins;
  plan?: Plan;
  /** The user's files keep their test rows apart, so that there is no split to draw. */
  hasOwnTest?: boolean;
  /** For 2-D data: the square to show, if it should not follow the samples. */
  window?: { left: number; right: number; bottom: number; top: number };
  /** What the reader left out or guessed, in sentences for the user. */
  notices: string[];
}

/**
 * Samples that are not independent: one person's rows, or exact copies. Equal numbers mean one group, on
 * both sides of the split and in every fold. The numbers have gaps.
 */
export interface RowGroups {
  /** The column that names the groups; absent where only copies make them. */
  column?: string;
  ofTrainSample: Uint32Array;
  ofTestSample: Uint32Array;
}

/** For each sample, an index into `files`, and its data row there from 0, or −1 if it is the whole file. */
export interface Origins {
  files: string[];
  train: { file: Uint32Array; row: Int32Array };
  test: { file: Uint32Array; row: Int32Array };
}

export interface Origin {
  file: string;
  /** Among that file's data rows, counted from 0. A picture's own file has none. */
  row?: number;
}

export function originOf(
  { origins }: Dataset,
  sample: number,
  side: 'train' | 'test' = 'train',
): Origin | undefined {
  if (!origins) return undefined;
  const [file, row] = [origins.files[origins[side].file[sample]], origins[side].row[sample]];
  return row < 0 ? { file } : { file, row };
}

/** Such as "Data row 12 of north.csv, counted from 0". */
export function describeOrigin({ file, row }: Origin): string {
  return row === undefined ? `The picture ${file}` : `Data row ${row} of ${file}, counted from 0`;
}

/** How a table's samples relate to its file. */
export interface TableOrigin {
  /** The names of the columns used, before one-hot encoding. */
  features: string[];
  /** The name of the label column. */
  label: string;
  /** Each training sample's index among the data rows of all files. `originOf` gives its place in its own. */
  trainRows: Uint32Array;
  /** One for each feature, in the order of the inputs. */
  encodings: Encoding[];
  /** With exactly two numeric features: file value = mean + deviation × sample value. */
  axes?: { name: string; mean: number; deviation: number }[];
}

/**
 * How a cell becomes inputs. An empty cell, or one of `missing`, counts as `fill`. A number gives
 * (value − mean) / deviation, or 0 if it was constant. A category sets its own input to 1, if it has one.
 */
export type Encoding = { column: string; missing: string[] } & (
  | { kind: 'number'; fill: number; mean: number; deviation: number; isConstant: boolean }
  | { kind: 'category'; fill: string; categories: string[] }
);

/** A copy of the given rows, in the given order. */
export function takeRows(samples: LabelledSamples, rows: ArrayLike<number>): LabelledSamples {
  const { width } = samples;
  const size = rows.length * width;
  const values = samples.values instanceof Uint8Array ? new Uint8Array(size) : new Float32Array(size);
  const labels = new Uint16Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    values.set(samples.values.subarray(rows[i] * width, (rows[i] + 1) * width), i * width);
    labels[i] = samples.labels[rows[i]];
  }
  return { count: rows.length, width, values, labels };
}
