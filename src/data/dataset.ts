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
  /** Rows of each class as read, before any test split (with separate test files: the training rows). */
  dataCounts: number[];
  train: LabelledSamples;
  test: LabelledSamples;
  image?: ImageShape;
  table?: TableOrigin;
  /** From a client column or one file for each site, in place of the Dirichlet partition. */
  clients?: { names: string[]; ofTrainSample: Uint16Array };
  /** The user's files keep their test rows apart, so that there is no split to draw. */
  hasOwnTest?: boolean;
  /** For 2-D data: the square to show, if it should not follow the samples. */
  window?: { left: number; right: number; bottom: number; top: number };
  /** What the reader left out or guessed, in sentences for the user. */
  notices: string[];
}

/** How a table's samples relate to its file. */
export interface TableOrigin {
  /** The names of the columns used, before one-hot encoding. */
  features: string[];
  /** The name of the label column. */
  label: string;
  /** Each training sample's index among the file's data rows. */
  trainRows: Uint32Array;
  /** With exactly two numeric features: file value = mean + deviation × sample value. */
  axes?: { name: string; mean: number; deviation: number }[];
}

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
