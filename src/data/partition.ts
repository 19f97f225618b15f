/** Deals the samples out to the clients, unevenly by Dirichlet draws. A client may be left empty. */
import { randomGamma } from 'd3-random';
import { indices, softmaxRows, sum } from '../math/arrays';
import { type Random, randomStream, shuffle } from '../math/random';

/**
 * Gamma(α) = Gamma(α + 1) · U^(1/α), taken in logarithms: at small α the plain draws all underflow
 * to zero, and their shares would be 0 / 0.
 */
export function dirichlet(alpha: number, count: number, random: Random): Float64Array {
  const gamma = randomGamma.source(random)(alpha + 1);
  const logarithms = indices(count).map(() => Math.log(gamma()) + Math.log(1 - random()) / alpha);
  return softmaxRows(logarithms, count);
}

/** An index, with a chance in proportion to its weight. */
function pick(weights: readonly number[], random: Random): number {
  let left = random() * sum(weights);
  const found = weights.findIndex((weight) => {
    left -= weight;
    return left < 0;
  });
  // Rounding may leave a hair over.
  return found >= 0 ? found : weights.findLastIndex((weight) => weight > 0);
}

/** Adds each row to its client's list in `dealt`. */
type Deal = (rowsOfClass: number[][], dealt: number[][], alpha: number, seed: number) => void;

/** Each class draws its shares of the clients, and each of its samples draws a client by them. */
const independent: Deal = (rowsOfClass, dealt, alpha, seed) => {
  rowsOfClass.forEach((rows, label) => {
    const random = randomStream(seed, 'partition', label);
    const shares = [...dirichlet(alpha, dealt.length, random)];
    for (const row of rows) dealt[pick(shares, random)].push(row);
  });
};

/** Each class is cut at the floor of its cumulative shares, so the last client gets a sample of every class. */
const cut: Deal = (rowsOfClass, dealt, alpha, seed) => {
  rowsOfClass.forEach((rows, label) => {
    let share = 0;
    let next = 0;
    dirichlet(alpha, dealt.length, randomStream(seed, 'partition', label)).forEach((part, client) => {
      share += part;
      const end = client === dealt.length - 1 ? rows.length : Math.floor(share * rows.length + 1e-9);
      while (next < end) dealt[client].push(rows[next++]);
    });
  });
};

/** Each client draws its mixture of the classes, and takes ⌊N / K⌋ samples by it. The remainder is not used. */
const equalSize: Deal = (rowsOfClass, dealt, alpha, seed) => {
  const random = randomStream(seed, 'mixture');
  const mixtures = dealt.map(() => dirichlet(alpha, rowsOfClass.length, random));
  const left = rowsOfClass.map((rows) => rows.length);
  // Clients take turns, so that none has first pick of a rare class.
  for (let turns = Math.floor(sum(left) / dealt.length); turns > 0; turns--) {
    for (const client of shuffle(indices(dealt.length), random)) {
      const wanted = left.map((count, label) => (count > 0 ? mixtures[client][label] : 0));
      // At a tiny α, every class that a client wants at all can run out.
      const label = pick(sum(wanted) > 0 ? wanted : left, random);
      dealt[client].push(rowsOfClass[label][--left[label]]);
    }
  }
};

const DEALS = { independent, cut, 'equal-size': equalSize };

export type Split = keyof typeof DEALS;

/** `rowsOfClass` must already be in random order. Returns each client's rows, ascending. */
export function partition(
  rowsOfClass: number[][],
  { count, alpha, split }: { count: number; alpha: number; split: Split },
  seed: number,
): Uint32Array[] {
  const dealt = indices(count).map((): number[] => []);
  DEALS[split](rowsOfClass, dealt, alpha, seed);
  return dealt.map((rows) => Uint32Array.from(rows).sort());
}

/** As `partition`, but each group is dealt as one sample of the rarest class that it has. */
export function partitionGroups(
  rowsOfClass: number[][],
  groupOf: Uint32Array,
  clients: Parameters<typeof partition>[1],
  seed: number,
): Uint32Array[] {
  const members = new Map<number, number[]>();
  const leaders = rowsOfClass.map((): number[] => []);
  for (const label of indices(rowsOfClass.length).sort(
    (a, b) => rowsOfClass[a].length - rowsOfClass[b].length,
  )) {
    for (const row of rowsOfClass[label]) {
      const group = members.get(groupOf[row]);
      if (group) group.push(row);
      else {
        members.set(groupOf[row], [row]);
        leaders[label].push(row);
      }
    }
  }
  return partition(leaders, clients, seed).map((rows) =>
    Uint32Array.from([...rows].flatMap((row) => members.get(groupOf[row]) ?? [])).sort(),
  );
}
