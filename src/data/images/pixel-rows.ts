/** A table whose rows are images, one pixel to a column, as MNIST is often passed around. */
import { indices } from '../../math/arrays';
import { plural } from '../../text/format';
import type { ImageShape } from '../dataset';
import type { Guesser } from '../guesses';
import { InputError } from '../input-error';
import { numbersOf, profileOf } from '../tables/profile';
import type { Picture, Table, TableColumn } from '../tables/table';
import { titleOf } from '../tables/wording';
import { byteScale } from './pixels';

const SMALLEST_SIDE = 8;
const ROWS_TO_JUDGE_BY = 50;

/** Pixels at the border never change, so a table would leave them out. */
function pixelColumns(table: Table, features: TableColumn[]): TableColumn[] {
  const used = new Set(features);
  return table.columns.filter((column) => {
    const { type, distinct } = profileOf(table, column);
    return used.has(column) || (type === 'numeric' && distinct === 1);
  });
}

function squareOf(values: number): ImageShape | undefined {
  const channels = [1, 3].find((count) => Number.isInteger(Math.sqrt(values / count)));
  return channels
    ? { height: Math.sqrt(values / channels), width: Math.sqrt(values / channels), channels }
    : undefined;
}

/** The images that a table seems to hold, to offer reading it so. */
export function likelyImages(table: Table, features: TableColumn[]): ImageShape | undefined {
  const profiles = pixelColumns(table, features).map((column) => profileOf(table, column));
  const shape = squareOf(profiles.length);
  const inRange = profiles.every(
    ({ type, low, high, wholeNumbers }) => type === 'numeric' && low >= 0 && high <= (wholeNumbers ? 255 : 1),
  );
  return shape && shape.width >= SMALLEST_SIDE && inRange ? shape : undefined;
}

/** A pixel is most like the one below it, and that lies one row on in a plane, or three rows' worth on if colours alternate. */
function isPlanar(bytes: Uint8Array, { width, channels }: ImageShape): boolean {
  const change = (step: number) =>
    bytes.reduce((total, value, at) => total + Math.abs(value - (bytes[at + step] ?? value)), 0);
  return channels > 1 && change(width) < change(channels * width);
}

/** The table with its pixel columns as pictures. */
export function withPixelRows(table: Table, features: TableColumn[], guesser: Guesser): Table {
  const columns = pixelColumns(table, features);
  const shape = squareOf(columns.length);
  if (!shape || columns.length === 0) {
    throw new InputError(
      `${table.name} has ${plural(columns.length, 'column')} beside its label, which do not make a square image. Exclude those that are not pixels.`,
    );
  }
  const rows = table.lines.length;
  const profiles = columns.map((column) => profileOf(table, column));
  const odd = profiles.findIndex(({ type, present, stray }) => type !== 'numeric' || present < rows || stray);
  if (odd >= 0)
    throw new InputError(`${table.name}, ${titleOf(columns[odd])}, holds text or gaps, so it is no pixel.`);

  const notices = [...table.notices];
  const toByte = byteScale(
    Math.min(...profiles.map(({ low }) => low)),
    Math.max(...profiles.map(({ high }) => high)),
    guesser,
    notices,
  );
  const size = columns.length;
  const bytes = new Uint8Array(rows * size);
  for (const [at, column] of columns.entries()) {
    const numbers = numbersOf(table, column);
    for (let row = 0; row < rows; row++) bytes[row * size + at] = toByte(numbers[row]);
  }
  const inPlanes = isPlanar(bytes.subarray(0, ROWS_TO_JUDGE_BY * size), shape);
  const decode = (row: number) => {
    const own = bytes.subarray(row * size, (row + 1) * size);
    return inPlanes ? own.map((_, at) => own[((at % 3) * size) / 3 + Math.floor(at / 3)]) : own;
  };
  const pictures = indices(rows).map((row): Picture => ({ ...shape, decode: () => decode(row) }));
  return { ...table, pictures, notices };
}
