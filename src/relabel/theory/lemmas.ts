/** Section 2 of the paper on two Gaussians: one function for each boundary. */
import { clamp, sum } from '../../math/arrays';
import { jointDensities, minorityPosterior, type Pair } from './gaussians';

export interface ModelClient {
  size: number;
  /** π_j^(k): the share of its samples that are of the minority class. */
  prior: number;
}

/** ρ(x) is `rho` everywhere, or `rho` times the client's posterior of the class that gains. */
export type Shape = 'constant' | 'posterior';

export interface World {
  gap: number;
  clients: ModelClient[];
  rho: number;
  shape: Shape;
}

export const PRIOR_RANGE = [0.001, 0.999] as const;
/** Lemma 2 needs ρ below ½ on the boundary. A posterior is below ½ there, so its factor may reach 1. */
export const LARGEST_RHO: Record<Shape, number> = { constant: 0.49, posterior: 1 };

/** Further out than any boundary or shift that the ranges allow. */
const REACH = 16;

/** Where a function goes from negative to positive, by bisection. */
function crossing(excess: (x: number) => number): number {
  let [low, high] = [-REACH, REACH];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (excess(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Σ w_k · value(k), with FedAvg's weights: each client's share of the samples. */
function weighted(clients: ModelClient[], value: (client: ModelClient) => number): number {
  return sum(clients.map((client) => client.size * value(client))) / sum(clients.map(({ size }) => size));
}

/** π_j */
export function globalPrior(clients: ModelClient[]): number {
  return weighted(clients, ({ prior }) => prior);
}

/** Multiplies every client's odds by one factor, so that the global prior becomes `target`. */
export function withGlobalPrior(clients: ModelClient[], target: number): ModelClient[] {
  const shifted = (shift: number) =>
    clients.map(({ size, prior }) => ({
      size,
      prior: clamp(prior / (prior + (1 - prior) * Math.exp(-shift)), ...PRIOR_RANGE),
    }));
  return shifted(crossing((shift) => globalPrior(shifted(shift)) - target));
}

/** Eq. 2's ρ with its indicators: the chance that each class gives up a label. Only the locally larger does. */
export function ratesAt({ gap, rho, shape }: World, { prior }: ModelClient, x: number): Pair {
  const posterior = minorityPosterior(jointDensities(gap, prior, x));
  const rate = (gainerPosterior: number) => (shape === 'constant' ? rho : rho * gainerPosterior);
  return { majority: prior < 0.5 ? rate(posterior) : 0, minority: prior > 0.5 ? rate(1 - posterior) : 0 };
}

/** The density of each new label on one client. */
export function localDensities(world: World, client: ModelClient, x: number): Pair {
  const { majority, minority } = jointDensities(world.gap, client.prior, x);
  const rates = ratesAt(world, client, x);
  const toMinority = majority * rates.majority - minority * rates.minority;
  return { majority: majority - toMinority, minority: minority + toMinority };
}

/** The density of each new label in all clients' data together. */
export function pooledDensities(world: World, x: number): Pair {
  const pooled = (label: keyof Pair) =>
    weighted(world.clients, (client) => localDensities(world, client, x)[label]);
  return { majority: pooled('majority'), minority: pooled('minority') };
}

/** Lemma 1: P_j / P_ℓ = π_ℓ / π_j. For these Gaussians the left side is exp(gap · x). */
export function bayesBoundary(gap: number, prior: number): number {
  return Math.log((1 - prior) / prior) / gap;
}

/** The right side of Lemma 3, with Remark 1's indicators inside the brackets, as Eq. 2 has them. */
export function relabelledOdds(world: World, x: number): number {
  const { clients } = world;
  return (
    weighted(clients, (client) => (1 - client.prior) * (1 - 2 * ratesAt(world, client, x).majority)) /
    weighted(clients, (client) => client.prior * (1 - 2 * ratesAt(world, client, x).minority))
  );
}

/** Lemma 3: the Bayes boundary of the re-labelled data, pooled. */
export function pooledBoundary(world: World): number {
  return crossing((x) => minorityPosterior(pooledDensities(world, x)) - 0.5);
}

/** Lemma 2: the Bayes boundary of one client's re-labelled data. */
export function localBoundary(world: World, client: ModelClient): number {
  return pooledBoundary({ ...world, clients: [client] });
}

/** Where Σ w_k η_j^(k) is ½. Unlike pooling, it heeds a client even where that client has hardly any data. */
export function averagedBoundary(world: World): number {
  return crossing(
    (x) => weighted(world.clients, (client) => minorityPosterior(localDensities(world, client, x))) - 0.5,
  );
}
