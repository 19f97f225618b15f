/** Each client's data beside the federation's, which no real server could see. */
import { argmax, indices, sum } from '../../math/arrays';
import { quota } from '../../relabel/equations';
import type { Population } from '../setup/population';

export interface Mix {
  samples: number;
  /** The classes that it has no sample of. */
  absent: number[];
  largest: number;
  /** The largest class over the smallest that is present; null with fewer than two. */
  ratio: number | null;
}

export interface ClientSummary extends Mix {
  client: number;
  /** Its share of all samples, in percent: its weight under FedAvg. */
  weight: number;
  /** The total variation distance of its class shares from the federation's, in percent. */
  distance: number | null;
}

export function mixOf(counts: readonly number[]): Mix {
  const present = counts.filter((count) => count > 0);
  return {
    samples: sum(counts),
    absent: indices(counts.length).filter((label) => counts[label] === 0),
    largest: argmax(counts),
    ratio: present.length > 1 ? Math.max(...present) / Math.min(...present) : null,
  };
}

export function summariseClients({
  clientCounts,
  trainCounts,
}: Pick<Population, 'clientCounts' | 'trainCounts'>): ClientSummary[] {
  const total = sum(trainCounts);
  return clientCounts.map((counts, client) => {
    const mix = mixOf(counts);
    const gaps = counts.map((count, label) => Math.abs(count / mix.samples - trainCounts[label] / total));
    const distance = mix.samples > 0 ? 50 * sum(gaps) : null;
    return { ...mix, client, weight: (100 * mix.samples) / total, distance };
  });
}

/** τ% of its samples is less than one, so no row passes a threshold. */
export function isTooSmall(samples: number, tau: number): boolean {
  return samples > 0 && tau > 0 && quota(tau, samples) === 0;
}

/** The paper's Remark 1: rarer on the client, but more common in the federation. */
export function isTowardCommon(trainCounts: readonly number[], { from, to }: { from: number; to: number }) {
  return trainCounts[to] > trainCounts[from];
}

/** The classes from the most common to the rarest; equal ones keep their order. */
export function byCommonness(trainCounts: readonly number[]): number[] {
  return indices(trainCounts.length).sort((a, b) => trainCounts[b] - trainCounts[a]);
}
