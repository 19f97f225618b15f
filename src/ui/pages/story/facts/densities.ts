/** How often two labels occur along the way from a common class to a rare one. */
import { cumsum, quantile } from 'd3-array';
import { argmax, clamp, indices } from '../../../../math/arrays';
import type { Run } from '../../../state/frame';
import type { Move } from '../../../state/labels';
import { lean } from './ground';

const POINTS = 120;
/** The Gaussian's deviation, as a share of the axis. */
const SMOOTHING = 0.065;

/** The two classes' samples, placed from 0 to 1 by how the model leans: over the stretch where they meet. */
export interface Transect {
  common: number;
  rare: number;
  samples: { sample: number; label: number; at: number }[];
}

export interface Densities {
  /** At evenly spaced places from 0 to 1. */
  common: number[];
  rare: number[];
  /** The one cut that leaves the fewest labels on the wrong side: where the curves cross. Undefined if they do not. */
  crossing?: number;
  /** In percent: of the samples that truly are rare, those beyond the crossing. */
  rareBeyond: number;
}

export const PLACES = indices(POINTS + 1).map((point) => point / POINTS);

export function transectOf({ population, scores }: Run, common: number, rare: number): Transect {
  const leaning = [...(scores ?? [])].flatMap(([client, own]) =>
    [...own.labels.entries()]
      .filter(([, label]) => label === common || label === rare)
      .map(([row, label]) => ({
        sample: population.clientRows[client][row],
        label,
        at: lean(own, row, [rare], [common]),
      })),
  );
  const edge = (label: number, share: number) =>
    quantile(leaning, share, (one) => (one.label === label ? one.at : undefined));
  const [middle, fringe, end] = [0.4, 0.75, 1].map((share) => edge(common, share) ?? 0);
  const low = clamp(edge(rare, 0.02) ?? fringe, middle, fringe);
  const width = 1.1 * (Math.max(edge(rare, 0.97) ?? end, end) - low) || 1;
  return { common, rare, samples: leaning.map((one) => ({ ...one, at: (one.at - low) / width })) };
}

export function densitiesOf(transect: Transect, moves: readonly Move[]): Densities {
  const moved = new Map(moves.map(({ sample, to }) => [sample, to]));
  const [common, rare] = [transect.common, transect.rare].map((wanted) => {
    const places = transect.samples.filter(({ sample, label }) => (moved.get(sample) ?? label) === wanted);
    const near = places.filter(({ at }) => at > -4 * SMOOTHING);
    return PLACES.map((x) =>
      near.reduce((total, { at }) => total + Math.exp(-(((x - at) / SMOOTHING) ** 2) / 2), 0),
    );
  });
  const cut = argmax(cumsum(common, (height, at) => height - rare[at]));
  const crossing = cut < POINTS ? PLACES[cut] + 0.5 / POINTS : undefined;
  const truly = transect.samples.filter(({ label }) => label === transect.rare);
  const beyond = truly.filter(({ at }) => at > (crossing ?? Infinity));
  return { common, rare, crossing, rareBeyond: (100 * beyond.length) / Math.max(truly.length, 1) };
}
