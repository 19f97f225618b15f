/** Play, pause, step and scrub: all move the round on view. */
import { clamp } from '../../math/arrays';
import { resume, setView } from './actions';
import { roundOnView } from './freshness';
import { getState, type Phase, setState, subscribe } from './store';

const ROUND_MS = 110;
/** Long enough to see the labels change before the boundary moves. */
const FORK_MS = 900;

/** While training goes on the view may wait for a later round. Once it is stopped, none will come. */
function lastRoundToShow(): number {
  const { experiment, frame, stopped, failure } = getState();
  return stopped || failure ? (frame?.reached ?? 0) : experiment.training.rounds;
}

export function showRound(wanted: number): void {
  const round = clamp(wanted, 0, lastRoundToShow());
  setView({ round: round >= getState().experiment.training.rounds ? undefined : round });
}

export function pause(): void {
  setState({ playing: false });
}

export function scrubTo(round: number): void {
  pause();
  showRound(round);
}

/** Moves on by one round, which the federation's picture then acts out. At the end it acts out the last again. */
export function playSlowRound(from = roundOnView(getState())): void {
  const round = clamp(from, 0, Math.max(lastRoundToShow() - 1, 0));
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
  else scrubTo(roundOnView(getState()) + by);
}

export function togglePlay(): void {
  const { playing, experiment, stopped } = getState();
  const round = roundOnView(getState());
  if (!playing && stopped) resume();
  if (!playing) showRound(round >= experiment.training.rounds ? 0 : round);
  setState({ playing: !playing });
}

let timer: ReturnType<typeof setTimeout> | undefined;

function tick(): void {
  const { frame, view, experiment } = getState();
  const wanted = view.round;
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
