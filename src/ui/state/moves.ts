/** The changed labels as the Inspect page lists them. */
import { rateLookup } from '../../relabel/explain';
import type { Run } from './frame';
import { type Labelling, labellingAt, type Move } from './labels';
import { useFrame, useTau } from './selectors';
import type { State } from './store';

export interface RatedMove extends Move {
  /** ρ toward its new label. */
  rate: number;
}

const NONE: RatedMove[] = [];
const rated = new WeakMap<Labelling, RatedMove[]>();

/** The largest ρ first. The same list for the same τ, so it is safe in a selector. */
export function ratedMoves(run: Run, tau: number): RatedMove[] {
  const labelling = labellingAt(run, tau);
  if (!labelling || !run.scores) return NONE;
  let moves = rated.get(labelling);
  if (!moves) {
    const rates: ReturnType<typeof rateLookup>[] = [];
    for (const [client, scores] of run.scores)
      rates[client] = rateLookup(scores, tau, run.experiment.relabel);
    moves = labelling.moves
      .map((move) => ({ ...move, rate: rates[move.client](move.row, move.to) }))
      .sort((a, b) => b.rate - a.rate || a.sample - b.sample);
    rated.set(labelling, moves);
  }
  return moves;
}

/** At the slider's τ; none while the round on view is before labels change. */
export function liveMoves({ frame, experiment }: State): RatedMove[] {
  return frame?.fedrela ? ratedMoves(frame, experiment.relabel.tau) : NONE;
}

/** The settings that `liveMoves` answers to: those on screen, with the slider's τ. */
export function useLiveExperiment(): Run['experiment'] {
  const shown = useFrame(({ experiment }) => experiment);
  return { ...shown, relabel: { ...shown.relabel, tau: useTau() } };
}

export type Scope = 'federation' | 'client';

/** The link's `view.move`: from and to, then `client` for a cell of the client's matrix. */
export function readMove(text: string | undefined, classes: number) {
  const parts = text?.split(',') ?? [];
  const [row, column] = parts.map((part) =>
    /^\d+$/.test(part) && Number(part) < classes ? Number(part) : undefined,
  );
  if (row === undefined || column === undefined) return undefined;
  return { row, column, scope: (parts[2] === 'client' ? 'client' : 'federation') as Scope };
}

export function writeMove(row: number, column: number, scope: Scope): string {
  return scope === 'client' ? `${row},${column},client` : `${row},${column}`;
}
