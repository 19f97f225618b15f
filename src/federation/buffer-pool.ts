import { indices } from '../math/arrays';

/** Copying a small array between threads is quicker than handing it over. */
export function isWorthMoving(array: Float32Array): boolean {
  return array.byteLength > 16_384;
}

/** Small arrays that share a buffer cost a message, and the garbage collector, as much as one. */
export function inOneBuffer(count: number, length: number): Float32Array[] {
  const all = new Float32Array(count * length);
  return indices(count).map((at) => all.subarray(at * length, (at + 1) * length));
}

const MOST_BYTES = 2 ** 25;

/**
 * Updates that the server has added up, on their way back to the workers to be filled again. A new
 * array for every turn costs page faults there, and long garbage collections on the main thread.
 */
export class BufferPool {
  private readonly arrays: Float32Array[] = [];

  add(array: Float32Array): void {
    if (isWorthMoving(array) && this.arrays.length * array.byteLength < MOST_BYTES) this.arrays.push(array);
  }

  /** Up to so many. */
  take(count: number): Float32Array[] {
    return this.arrays.splice(0, count);
  }
}
