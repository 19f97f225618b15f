/** Small helpers for flat numeric arrays. Matrices are row-major throughout the project. */

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sample standard deviation; 0 for fewer than two values. */
export function deviation(values: readonly number[]): number {
  if (values.length < 2) return 0;
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

/** 0, 1, …, count − 1. */
export function indices(count: number): number[] {
  const list: number[] = [];
  for (let index = 0; index < count; index++) list.push(index);
  return list;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** The position of the largest of `length` values from `start` on; the first one on ties. */
export function argmax(values: ArrayLike<number>, start = 0, length = values.length): number {
  let best = 0;
  for (let i = 1; i < length; i++) if (values[start + i] > values[start + best]) best = i;
  return best;
}

/** `argmax` of each row. Apart from it because a loop that sees one type of array runs several times as fast. */
export function argmaxRows(values: Float32Array, width: number): Uint16Array {
  const places = new Uint16Array(values.length / width);
  for (let row = 0, start = 0; row < places.length; row++, start += width) {
    let best = 0;
    for (let i = 1; i < width; i++) if (values[start + i] > values[start + best]) best = i;
    places[row] = best;
  }
  return places;
}

export function allFinite(values: ArrayLike<number>): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

export function countLabels(labels: ArrayLike<number>, classCount: number): number[] {
  const counts = new Array<number>(classCount).fill(0);
  for (let i = 0; i < labels.length; i++) counts[labels[i]]++;
  return counts;
}

/** For each label, the rows that carry it, in order. */
export function rowsByLabel(labels: ArrayLike<number>, classCount: number): number[][] {
  const rows = indices(classCount).map((): number[] => []);
  for (let row = 0; row < labels.length; row++) rows[labels[row]].push(row);
  return rows;
}

/** The softmax of each row, in doubles. */
export function softmaxRows(logits: ArrayLike<number>, width: number): Float64Array {
  const shares = new Float64Array(logits.length);
  for (let start = 0; start < logits.length; start += width) {
    const largest = logits[start + argmax(logits, start, width)];
    let total = 0;
    for (let at = start; at < start + width; at++) {
      shares[at] = Math.exp(logits[at] - largest);
      total += shares[at];
    }
    for (let at = start; at < start + width; at++) shares[at] /= total;
  }
  return shares;
}

export function toRows(flat: ArrayLike<number>, width: number): number[][] {
  return indices(flat.length / width).map((row) => indices(width).map((at) => flat[row * width + at]));
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function norm(vector: ArrayLike<number>): number {
  return Math.sqrt(dot(vector, vector));
}
