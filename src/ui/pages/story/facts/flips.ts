/** Twenty false labels, chosen three ways: by the reader, by chance and by FedReLa. */
import { bisector } from 'd3-array';
import { SLIDER_MAX_TAU } from '../../../../experiment/training/stops';
import type { Treatment } from '../../../../federation/treatment';
import { indices } from '../../../../math/arrays';
import { randomStream, shuffle } from '../../../../math/random';
import type { Run } from '../../../state/frame';
import { labellingAt, type Move } from '../../../state/labels';
import { likeliest } from './ground';

export const FLIPS = 20;

/** By sample. Any that is not rare may flip, to the rare class that the model finds likeliest for it. */
export function possibleFlips({ population, scores }: Run, rare: number[]): Map<number, Move> {
  const flips = new Map<number, Move>();
  for (const [client, own] of scores ?? []) {
    for (const [row, sample] of population.clientRows[client].entries()) {
      const from = own.labels[row];
      if (!rare.includes(from))
        flips.set(sample, { sample, client, row, from, to: likeliest(own, row, rare).label });
    }
  }
  return flips;
}

/** The link's `view.flips`, in the order picked. What cannot be flipped is left out. */
export function readFlips(picked: readonly number[], possible: Map<number, Move>): Move[] {
  const samples = new Set(picked);
  return [...samples].flatMap((sample) => possible.get(sample) ?? []).slice(0, FLIPS);
}

export function randomFlips(possible: Map<number, Move>, seed: number): Move[] {
  const samples = shuffle([...possible.keys()], randomStream(seed, 'control'));
  return samples.slice(0, FLIPS).flatMap((sample) => possible.get(sample) ?? []);
}

export function byHand(moves: Move[]): Treatment {
  return { rule: 'by-hand', labels: Object.fromEntries(moves.map(({ sample, to }) => [sample, to])) };
}

/** FedReLa at the slider's stop that changes the nearest to twenty labels. */
export function fedrelaWithFewFlips(run: Run): Treatment {
  const stops = indices(10 * SLIDER_MAX_TAU + 1).map((tenths) => tenths / 10);
  const nearest = bisector((tau: number) => labellingAt(run, tau)?.moves.length ?? 0).center(stops, FLIPS);
  return { rule: 'fedrela', tau: stops[nearest] };
}
