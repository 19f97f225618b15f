/** Matrices are row-major runs of f32 in linear memory, known by address. Strides are in bytes. */

const CACHE_LINE: usize = 64;

export function bytes(floats: i32): usize {
  return usize(floats) << 2;
}

/**
 * Uninitialised memory that lasts until the next model begins. A spare cache line follows it,
 * so a vector loop may run past the end, as long as it makes no use of what it finds there.
 */
export function reserve(size: usize): usize {
  return (heap.alloc(size + 2 * CACHE_LINE) + CACHE_LINE - 1) & ~(CACHE_LINE - 1);
}

/** Working space that layers share, since only one works at a time. */
export enum Scratch {
  Kernel,
  Inputs,
  Outputs,
}

/** Each slot's address and size. */
const slots = memory.data(3 * 8);

/** Uninitialised, and good until the slot is next asked for. */
export function scratch(slot: Scratch, size: usize): usize {
  const entry = slots + 8 * usize(slot);
  if (size > load<usize>(entry, 4)) {
    store<usize>(entry, reserve(size));
    store<usize>(entry, size, 4);
  }
  return load<usize>(entry);
}

export function freeAll(): void {
  heap.reset();
  memory.fill(slots, 0, 3 * 8);
}

export function floats(count: i32): usize {
  return reserve(bytes(count));
}

export function zeros(count: i32): usize {
  const start = floats(count);
  memory.fill(start, 0, bytes(count) + CACHE_LINE);
  return start;
}

/** Stores the first `count` lanes, or all four if there are more. */
export function storeUpTo4(at: usize, lanes: v128, count: i32): void {
  if (count >= 4) {
    v128.store(at, lanes);
    return;
  }
  if (count >= 1) v128.store32_lane(at, lanes, 0);
  if (count >= 2) v128.store32_lane(at, lanes, 1, 4);
  if (count >= 3) v128.store32_lane(at, lanes, 2, 8);
}

export function store8(at: usize, low: v128, high: v128): void {
  v128.store(at, low);
  v128.store(at, high, 16);
}

export function storeUpTo8(at: usize, low: v128, high: v128, count: i32): void {
  storeUpTo4(at, low, count);
  storeUpTo4(at + 16, high, count - 4);
}
