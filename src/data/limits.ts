import { formatCount } from '../text/format';
import { InputError } from './input-error';

const MEGABYTE = 1_000_000;

/** What the readers accept. Each is checked before the memory it guards is taken. docs/data.md lists them. */
export const LIMITS = {
  /** All files given at once. A CIFAR archive beside its unpacked files is about 355 MB. */
  fileBytes: 500 * MEGABYTE,
  unpackedBytes: 600 * MEGABYTE,
  files: 200_000,
  /** Tables given at once: a training and a test file for each client. */
  tables: 400,
  /** All tables' text or a workbook's XML. */
  tableBytes: 200 * MEGABYTE,
  /** One picture, by the size that it declares, and all pictures together. */
  picturePixels: 50_000_000,
  allPixels: 4_000_000_000,
  rows: 1_000_000,
  columns: 5_000,
  cells: 50_000_000,
  classes: 1_000,
  /** Different values in one column that is one-hot encoded. */
  categories: 1_000,
  /** Rows times inputs, after one-hot encoding. */
  encodedCells: 100_000_000,
  /** Different values in a client column. */
  clients: 200,
  /** Rows times classes in a posteriors file, plus the classes × classes tables of each client. */
  posteriorCells: 15_000_000,
} as const;

/** How far a row of probabilities may sum from 1, as it does when they are saved rounded. */
export const SUM_TOLERANCE = 0.05;

/** @param unit What is counted, in the plural. */
export function checkCount(subject: string, count: number, limit: number, unit: string, advice = ''): void {
  if (count <= limit) return;
  throw new InputError(
    `${subject} has more than the limit of ${formatCount(limit)} ${unit}. ${advice}`.trim(),
  );
}

export function checkSize(subject: string, bytes: number, limit: number): void {
  if (bytes > limit) throw new InputError(`${subject} is larger than the limit of ${limit / MEGABYTE} MB.`);
}
