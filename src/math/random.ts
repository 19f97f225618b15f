/**
 * Seeded randomness, keyed by purpose. No stream is shared, so what one part of an experiment
 * draws never depends on what another drew, or on which worker ran it.
 */

/** A source of uniform numbers in [0, 1). */
export type Random = () => number;

/** These numbers decide every stored link's results: add to them, never change one. */
const PURPOSES = {
  scene: 1,
  imbalance: 2,
  partition: 3,
  initialWeights: 4,
  participants: 5,
  batches: 6,
  draw: 7,
  prototypes: 8,
  testSplit: 9,
  control: 10,
  display: 11,
  mixture: 12,
  noise: 20,
  crops: 21,
  veto: 30,
} as const;

export type Purpose = keyof typeof PURPOSES;

const GOLDEN_RATIO = 0x9e3779b9;
const UINT32_RANGE = 2 ** 32;

/** MurmurHash3's finaliser: each input bit flips about half of the output bits. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function absorb(hash: number, key: number): number {
  return scramble((hash + GOLDEN_RATIO) ^ scramble(key + 1));
}

export function randomStream(seed: number, purpose: Purpose, ...keys: number[]): Random {
  const start = [seed, PURPOSES[purpose], ...keys].reduce(absorb, 0);
  let position = 0;
  return () => (absorb(start, position++) >>> 0) / UINT32_RANGE;
}

/** A table of uniform numbers that is looked up, not drawn in order. */
export function randomTable(seed: number, purpose: Purpose): (row: number, column: number) => number {
  const start = absorb(absorb(0, seed), PURPOSES[purpose]);
  return (row, column) => (absorb(absorb(start, row), column) >>> 0) / UINT32_RANGE;
}

/** Fisher–Yates, in place. */
export function shuffle<List extends { length: number; [index: number]: number }>(
  list: List,
  random: Random,
): List {
  for (let last = list.length - 1; last > 0; last--) {
    const pick = Math.floor(random() * (last + 1));
    const held = list[last];
    list[last] = list[pick];
    list[pick] = held;
  }
  return list;
}
