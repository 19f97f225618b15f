/** The moves that a treatment draws, in the order in which they are listed, and forbidding them. */
import { isRelabelling, type Treatment, treatmentOf } from '../../federation/treatment';
import type { Move } from '../../relabel/moves';
import { rateLookup } from '../../relabel/rules';
import { type Veto, writeVeto } from '../../relabel/veto';
import { chooseOrSay } from './actions';
import type { Run } from './frame';
import { type Labelling, labellingAt } from './labels';
import { getState } from './store';

export interface DrawnMove extends Move {
  /** ρ toward its new label. A label from a file has none. */
  rate?: number;
  isForbidden: boolean;
}

const NONE: DrawnMove[] = [];
const listed = new WeakMap<Labelling, DrawnMove[]>();

/** Made or forbidden, the largest ρ first. The same list for the same labels, so it is safe in a selector. */
export function drawnMoves(run: Run, treatment: Treatment): DrawnMove[] {
  const labelling = labellingAt(run, treatment);
  if (!labelling || !run.scores) return NONE;
  let moves = listed.get(labelling);
  if (!moves) {
    const rates: (ReturnType<typeof rateLookup> | undefined)[] = [];
    if (isRelabelling(treatment))
      for (const [client, scores] of run.scores) rates[client] = rateLookup(scores, treatment.tau, treatment);
    const rated = (some: Move[], isForbidden: boolean) =>
      some.map((move) => ({ ...move, isForbidden, rate: rates[move.client]?.(move.row, move.to) }));
    moves = [...rated(labelling.moves, false), ...rated(labelling.vetoed, true)].sort(
      (a, b) => (b.rate ?? 0) - (a.rate ?? 0) || a.sample - b.sample,
    );
    listed.set(labelling, moves);
  }
  return moves;
}

/** The moves that the run's own treatment makes at a τ. */
export function ratedMoves(run: Run, tau: number): DrawnMove[] {
  return drawnMoves(run, treatmentOf(run.experiment, tau)).filter(({ isForbidden }) => !isForbidden);
}

function changeVetoes(change: (selectors: readonly string[]) => string[]): void {
  chooseOrSay('relabel.veto', change(getState().experiment.relabel.veto));
}

export function forbid(veto: Veto): void {
  changeVetoes((selectors) => [...new Set([...selectors, writeVeto(veto)])]);
}

export function allow(veto: Veto): void {
  changeVetoes((selectors) => selectors.filter((selector) => selector !== writeVeto(veto)));
}

export function allowAll(): void {
  changeVetoes(() => []);
}
