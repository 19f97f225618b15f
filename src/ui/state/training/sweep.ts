/**
 * Trains the slider's stops while the workers would idle, so that a drag finds each result ready.
 * Every point of the curve against τ is a branch trained in full.
 */
import type { Lineage } from '../../../experiment/training/lineage';
import { SLIDER_MAX_TAU, stopsToPrepare } from '../../../experiment/training/stops';
import { MOST_SIDE_BY_SIDE } from '../../../federation/request-batcher';
import { isRelabelling, treatmentOf } from '../../../federation/treatment';
import type { Run, SweepPoint } from '../frame';
import { getState, setState } from '../store';
import { whileFree } from './idle';
import { preparePicture } from './pictures';
import { trackRounds } from './progress';

const REDRAW_INTERVAL_MS = 400;

/** The same array while nothing is new, so that a drag does not redraw the curve. */
export function sweepPoints({ fork, experiment }: Run): SweepPoint[] {
  const wanted = treatmentOf(experiment);
  const points: SweepPoint[] = [];
  for (const { treatment, branch } of fork?.knownBranches() ?? []) {
    const accuracy = branch.accuracy[experiment.training.rounds];
    const isAlike =
      isRelabelling(treatment) && treatment.rule === wanted.rule && treatment.remedy === wanted.remedy;
    if (isAlike && accuracy && treatment.tau <= SLIDER_MAX_TAU) points.push({ tau: treatment.tau, accuracy });
  }
  points.sort((a, b) => a.tau - b.tau);
  const { sweep } = getState();
  const isShown = (point: SweepPoint, at: number) =>
    point.tau === sweep[at].tau && point.accuracy === sweep[at].accuracy;
  return points.length === sweep.length && points.every(isShown) ? sweep : points;
}

/** Quick branches get all that a frame shows. Slow ones are tested only at their end. */
export async function fillSweep(run: Run, isQuick: boolean, signal: AbortSignal): Promise<void> {
  const { federation, fork, scores, experiment } = run;
  const { rounds } = experiment.training;
  if (!fork || !scores) return;

  const known = new Set(sweepPoints(run).map(({ tau }) => tau));
  const stops = stopsToPrepare(federation, fork, experiment);
  const waiting = stops.filter((tau, at) => at === 0 || !known.has(tau));
  const advance = trackRounds((waiting.length - 1) * (rounds - fork.round));
  const prepare = async (branch: Lineage) => {
    if (!isQuick) return branch.run(rounds, { signal, onTrained: () => advance('Trying other values of τ') });
    await branch.run(rounds, { signal, testFrom: 0, testTogether: Infinity });
    await preparePicture(run, await branch.weightsAt(rounds, { signal }), signal);
  };

  let nextRedraw = 0;
  while (waiting.length > 0) {
    await whileFree(signal);
    const branches = new Set<Lineage>();
    while (waiting.length > 0 && branches.size < (isQuick ? MOST_SIDE_BY_SIDE : 1)) {
      branches.add(fork.sharedBranch(treatmentOf(experiment, waiting.shift()), scores));
    }
    await Promise.all([...branches].map(prepare));
    signal.throwIfAborted();
    if (waiting.length > 0 && performance.now() < nextRedraw) continue;
    nextRedraw = performance.now() + REDRAW_INTERVAL_MS;
    setState({ sweep: sweepPoints(run) });
  }
}
