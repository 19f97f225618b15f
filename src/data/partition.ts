/** Deals each class out to the clients in Dirichlet shares. A client may be left empty. */
import { randomGamma } from 'd3-random';
import { indices, softmaxRows } from '../math/arrays';
import { type Random, randomStream } from '../math/random';

/**
 * Gamma(α) = Gamma(α + 1) · U^(1/α), taken in logarithms: at small α the plain draws all underflow
 * to zero, and their shares would be 0 / 0.
 */
export function dirichlet(alpha: number, count: number, random: Random): Float64Array {
  const gamma = randomGamma.source(random)(alpha + 1);
  const logarithms = indices(count).map(() => Math.log(gamma()) + Math.log(1 - random()) / alpha);
  return softmaxRows(logarithms, count);
}

/** `rowsOfClass` must already be in random order. Returns each client's rows, ascending. */
export function partition(rowsOfClass: number[][], clients: number, alpha: number, seed: number) {
  const dealt = indices(clients).map((): number[] => []);
  rowsOfClass.forEach((rows, label) => {
    let share = 0;
    let next = 0;
    dirichlet(alpha, clients, randomStream(seed, 'partition', label)).forEach((part, client) => {
      share += part;
      const end = client === clients - 1 ? rows.length : Math.floor(share * rows.length + 1e-9);
      while (next < end) dealt[client].push(rows[next++]);
    });
  });
  return dealt.map((rows) => Uint32Array.from(rows).sort());
}
