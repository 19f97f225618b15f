/** Play, pause, step and scrub: all move the round on view. */
import { clamp } from '../../math/arrays';
import { resume, setView } from './actions';
import { getState, type Phase, setState, subscribe, viewIndex } from './store';

const ROUND_MS = 110;
/** Long enough to see the labels change before the boundary moves. */
const FORK_MS = 900;

export function roundOnView({ view, frame } = getState()): number {
  return Math.min(viewIndex(view.round) ?? frame?.round ?? 0, frame?.reached ?? 0);
}

export function showRound(round: number): void {
  const { rounds } = getState().experiment.training;
  setView({ round: round >= rounds ? undefined : clamp(round, 0, rounds) });
}

export function pause(): void {
  setState({ playing: false });
}

export function scrubTo(round: number): void {
  pause();
  showRound(round);
}

/** Moves on by one round, which the federation's picture then acts out. At the end it acts out the last again. */
export function playSlowRound(from = roundOnView()): void {
  const round = clamp(from, 0, getState().experiment.training.rounds - 1);
  scrubTo(round + 1);
  setState({ slowRound: { round, phase: 'send' } });
}

const NEXT_PHASE: Partial<Record<Phase, Phase>> = { send: 'train', train: 'return', return: 'merge' };

export function advanceSlowRound(from: Phase): void {
  const { slowRound, experiment } = getState();
  if (slowRound?.phase !== from) return;
  const { round } = slowRound;
  const phase = from === 'merge' && round + 1 === experiment.relabel.round ? 'relabel' : NEXT_PHASE[from];
  setState({ slowRound: phase && { round, phase } });
}

export function step(by: number): void {
  if (by === 1) playSlowRound();
  else scrubTo(roundOnView() + by);
}

export function togglePlay(): void {
  const { playing, experiment, stopped } = getState();
  if (!playing && stopped) resume();
  if (!playing) showRound(roundOnView() >= experiment.training.rounds ? 0 : roundOnView());
  setState({ playing: !playing });
}

let timer: ReturnType<typeof setTimeout> | undefined;

function tick(): void {
  const { frame, view, experiment } = getState();
  const wanted = viewIndex(view.round);
  if (wanted === undefined) {
    pause();
    return;
  }
  // Playing waits for a round that is still being trained or drawn.
  if (frame?.round === wanted) showRound(wanted + 1);
  timer = setTimeout(
    tick,
    frame?.round === wanted && wanted + 1 === experiment.relabel.round ? FORK_MS : ROUND_MS,
  );
}

subscribe(({ playing }, before) => {
  if (playing === before.playing) return;
  clearTimeout(timer);
  if (playing) timer = setTimeout(tick, ROUND_MS);
});

subscribe(({ slowRound, view, experiment, playing }, before) => {
  const hasMovedOn = playing || view.round !== before.view.round || view.page !== before.view.page;
  if (slowRound && (hasMovedOn || experiment !== before.experiment)) setState({ slowRound: undefined });
});
