/** Rows that repeat another exactly. A copy in the test set is a question whose answer the model has seen. */
import { categoriesOf } from '../tables/categories';
import { numbersOf, profileOf } from '../tables/profile';
import type { Picture, Table, TableColumn } from '../tables/table';

/** Two 32-bit hashes for each row. With 53 bits of them kept, a million rows meet by chance once in 20,000 tables. */
class RowHasher {
  private readonly first: Int32Array;
  private readonly second: Int32Array;

  constructor(rows: number) {
    this.first = new Int32Array(rows).fill(0x811c9dc5);
    this.second = new Int32Array(rows).fill(0x2545f491);
  }

  add(row: number, word: number): void {
    const first = Math.imul(this.first[row] ^ word, 0x9e3779b1);
    const second = Math.imul(this.second[row] + word, 0x85ebca6b);
    this.first[row] = first ^ (first >>> 15);
    this.second[row] = second ^ (second >>> 13);
  }

  addColumn(table: Table, column: TableColumn): void {
    const rows = column.codes.length;
    if (profileOf(table, column).type === 'numeric') {
      const numbers = numbersOf(table, column);
      const words = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * rows);
      for (let row = 0; row < rows; row++) {
        // NaN and zero each have several bit patterns.
        this.add(row, numbers[row] ? words[2 * row] : 0);
        this.add(row, numbers[row] ? words[2 * row + 1] : Number(numbers[row] === 0));
      }
      return;
    }
    const { ofRow, names } = categoriesOf(table, column);
    const words = names.map((name) =>
      [...name].reduce((hash, letter) => Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 0x01000193), 1),
    );
    for (let row = 0; row < rows; row++) this.add(row, words[ofRow[row]] ?? 0);
  }

  finish(): Float64Array {
    return new Float64Array(this.first.length).map(
      (_, row) => (this.first[row] >>> 0) * 2 ** 21 + (this.second[row] >>> 11),
    );
  }
}

/** Equal for rows with the same values in these columns, also in another table. */
export function rowHashes(table: Table, columns: TableColumn[]): Float64Array {
  const hasher = new RowHasher(table.lines.length);
  for (const column of columns) hasher.addColumn(table, column);
  return hasher.finish();
}

const pictureHashes = new WeakMap<Picture, number>();

function hashOf(picture: Picture): number {
  const known = pictureHashes.get(picture);
  if (known !== undefined) return known;
  const hasher = new RowHasher(1);
  const bytes = picture.file ?? picture.decode();
  for (let at = 0; at < bytes.length; at += 4)
    hasher.add(0, bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
  const [hash] = hasher.finish();
  pictureHashes.set(picture, hash);
  return hash;
}

export interface Copies {
  /** For each row, the first that is the same. */
  firstOf: Uint32Array;
  /** Rows that repeat an earlier one. */
  count: number;
  /** The features have so few values that different samples must look alike. */
  areByChance: boolean;
}

/** @param labels Each row's class; negative for a row that is not used. */
export function findCopies(table: Table, features: TableColumn[], labels: Int32Array): Copies | undefined {
  const hashes = table.pictures ? Float64Array.from(table.pictures, hashOf) : rowHashes(table, features);
  // Sorting finds the few hashes that repeat far sooner than a map of all would.
  const sorted = hashes.toSorted();
  const repeated = new Set(sorted.filter((hash, at) => hash === sorted[at - 1]));
  if (repeated.size === 0) return undefined;
  const seen = new Map<string, { first: number; rows: number }>();
  let [count, pairs] = [0, 0];
  const firstOf = new Uint32Array(hashes.length).map((_, row) => {
    if (labels[row] < 0 || !repeated.has(hashes[row])) return row;
    const key = `${hashes[row]} ${labels[row]}`;
    const same = seen.get(key) ?? { first: row, rows: 0 };
    seen.set(key, same);
    if (same.rows > 0) count++;
    pairs += same.rows++;
    return same.first;
  });
  if (count === 0) return undefined;

  const rows = hashes.length;
  let [expectedPairs, combinations] = [(rows * rows) / 2, 1];
  for (const column of features) {
    const { counts, distinct } = profileOf(table, column);
    expectedPairs *= column.numbers
      ? 1 / distinct
      : counts.reduce((total, own) => total + (own / rows) ** 2, 0);
    combinations *= distinct;
  }
  const isMeasured = features.some(
    (column) => profileOf(table, column).type === 'numeric' && !profileOf(table, column).wholeNumbers,
  );
  const areByChance =
    !table.pictures &&
    (combinations <= rows || expectedPairs >= pairs / 2) &&
    !(isMeasured && features.length === 1);
  return { firstOf, count, areByChance };
}
