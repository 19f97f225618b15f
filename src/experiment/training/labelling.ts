/** A treatment's labels, worked out from the clients' scores with the clients' own code, so that they follow every frame. */
import {
  applyVetoes,
  isRelabelling,
  labelsByHand,
  newLabels,
  type Relabelling,
  type Treatment,
} from '../../federation/treatment';
import type { Move } from '../../relabel/moves';
import type { Scores } from '../../relabel/reallocator';
import type { Repairs } from '../../relabel/rules';
import { vetoLots, vetoTest, writeVeto } from '../../relabel/veto';
import { plural } from '../../text/format';
import { rareOrEmpty } from '../results/moves';
import type { Population } from '../setup/population';

export interface Labelling extends Repairs {
  /** By client: what it trains on. */
  labels: Map<number, Uint16Array>;
  moves: Move[];
  /** Drawn, but forbidden. */
  vetoed: Move[];
}

export function labellingOf(
  scores: ReadonlyMap<number, Scores>,
  population: Pick<Population, 'clientRows' | 'groups' | 'trainCounts'>,
  treatment: Treatment,
  seed: number,
): Labelling {
  const labelling: Labelling = { labels: new Map(), moves: [], vetoed: [], clamped: 0, notNumbers: 0 };
  const relabelling = isRelabelling(treatment) ? treatment : undefined;
  const isForbidden = vetoTest(relabelling?.veto, rareOrEmpty(population), seed);
  for (const [client, own] of scores) {
    const rows = population.clientRows[client];
    const labels = relabelling
      ? newLabels(own, rows, relabelling, seed, labelling)
      : labelsByHand(own.labels, rows, treatment.rule === 'by-hand' ? treatment.labels : {});
    const { moves, vetoed } = applyVetoes(client, rows, own.labels, labels, isForbidden);
    labelling.labels.set(client, labels);
    for (const move of moves) labelling.moves.push(move);
    for (const move of vetoed) labelling.vetoed.push(move);
  }
  return labelling;
}

/** A sentence for each kind of value that a formula gave and that was no chance. */
export function repairNotices({ clamped, notNumbers }: Repairs): string[] {
  const pairs = (count: number) => `${plural(count, 'pair')} of a sample and a class`;
  return [
    clamped > 0 &&
      `The formula gives a value outside 0 to 1 for ${pairs(clamped)}. It counts as the nearer of 0 and 1.`,
    notNumbers > 0 && `The formula gives no number for ${pairs(notNumbers)}. That counts as 0.`,
  ].filter((notice) => notice !== false);
}

/**
 * The control for a treatment's vetoes: as many of its moves, picked by chance over the whole federation, are
 * forbidden in their place. It holds for this τ and rule only.
 */
export function randomControl<Given extends Relabelling>(
  treatment: Given,
  { moves, vetoed }: Pick<Labelling, 'moves' | 'vetoed'>,
  seed: number,
): Given {
  if (vetoed.length === 0) return treatment;
  const lotOf = vetoLots(seed);
  const lots = Float64Array.from([...moves, ...vetoed], ({ sample }) => lotOf(sample)).sort();
  const [last, next] = [lots[vetoed.length - 1], lots[vetoed.length] ?? 1];
  // The shortest decimal that parts the lots there. They are multiples of 2⁻³², so ten digits always do.
  const above = (digits: number) => (Math.floor(last * 10 ** digits) + 1) / 10 ** digits;
  const share = [2, 3, 4, 5, 6, 7, 8, 9].map(above).find((rounded) => rounded <= next) ?? above(10);
  return { ...treatment, veto: [writeVeto({ by: 'random', share })] };
}
