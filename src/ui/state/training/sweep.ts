/**
 * Trains the slider's stops while the workers would idle, so that a drag finds each result ready.
 * Every point of the curve against τ is a branch trained in full.
 */
import { shallow } from 'zustand/shallow';
import { trainArms } from '../../../experiment/training/arms';
import type { Lineage } from '../../../experiment/training/lineage';
import { SLIDER_MAX_TAU, stopsToPrepare } from '../../../experiment/training/stops';
import { isDivergence } from '../../../federation/divergence';
import { MOST_SIDE_BY_SIDE } from '../../../federation/request-batcher';
import { differsOnlyInTau, isRelabelling, type Treatment, treatmentOf } from '../../../federation/treatment';
import type { Run, SweepPoint } from '../frame';
import { trackRounds } from '../jobs/progress';
import type { Job, JobContext } from '../jobs/runner';
import type { State } from '../store';
import { preparePicture } from './pictures';
import { isQuick } from './run-job';

const REDRAW_INTERVAL_MS = 400;

/** The branches that differ from the run's own in τ alone. Every frame of a drag asks, so it is a plain loop. */
function branchesByTau({ fork, experiment }: Run) {
  const own = treatmentOf(experiment);
  const found: { tau: number; branch: Lineage }[] = [];
  for (const { treatment, branch } of fork?.knownBranches() ?? []) {
    if (isRelabelling(treatment) && treatment.tau <= SLIDER_MAX_TAU && differsOnlyInTau(treatment, own))
      found.push({ tau: treatment.tau, branch });
  }
  return found.sort((a, b) => a.tau - b.tau);
}

type Sweep = Pick<State, 'sweep' | 'divergedTaus'>;

/** The same arrays while nothing is new, so that a drag does not redraw the curve. */
export function sweepOf(run: Run, shown: Sweep): Sweep {
  const { rounds } = run.experiment.training;
  const branches = branchesByTau(run);
  const points = branches
    .map(({ tau, branch }) => ({ tau, accuracy: branch.accuracy[rounds] }))
    .filter((point): point is SweepPoint => point.accuracy !== undefined);
  const diverged = branches.filter(({ branch }) => branch.divergesBy <= rounds).map(({ tau }) => tau);
  const isShown = (point: SweepPoint, at: number) =>
    point.tau === shown.sweep[at].tau && point.accuracy === shown.sweep[at].accuracy;
  return {
    sweep: points.length === shown.sweep.length && points.every(isShown) ? shown.sweep : points,
    divergedTaus: shallow(diverged, shown.divergedTaus) ? shown.divergedTaus : diverged,
  };
}

/** Quick branches get all that a frame shows. Slow ones are tested only at their end. Its result counts the stops left. */
async function fillSweep(
  run: Run,
  { signal, report }: JobContext,
  publish: (left: number) => void,
): Promise<number> {
  const { federation, fork, scores, experiment } = run;
  const { rounds } = experiment.training;
  if (!fork || !scores) return 0;

  const isSettled = ({ accuracy, divergesBy }: Lineage) => accuracy[rounds] || divergesBy <= rounds;
  const known = new Set(branchesByTau(run).flatMap(({ tau, branch }) => (isSettled(branch) ? tau : [])));
  const waiting = stopsToPrepare(federation, fork, experiment).filter(
    (tau, at) => at === 0 || !known.has(tau),
  );
  const advance = trackRounds(report, (waiting.length - 1) * (rounds - fork.round));
  const quick = isQuick(run);
  const options = quick
    ? { signal, testFrom: fork.round, testTogether: Infinity }
    : { signal, onTrained: () => advance('Training other τ') };
  const prepare = async (treatment: Treatment) => {
    try {
      const { arms } = await trainArms(federation, experiment, [treatment], options);
      if (quick) await preparePicture(run, await arms[0].lineage.weightsAt(rounds, { signal }), signal);
    } catch (error) {
      // Its branch remembers, and the curve marks that τ.
      if (!isDivergence(error)) throw error;
    }
  };

  let nextRedraw = 0;
  while (waiting.length > 0) {
    const batch = new Map<Lineage, Treatment>();
    while (waiting.length > 0 && batch.size < (quick ? MOST_SIDE_BY_SIDE : 1)) {
      const treatment = treatmentOf(experiment, waiting.shift());
      batch.set(fork.sharedBranch(treatment, scores), treatment);
    }
    await Promise.all([...batch.values()].map(prepare));
    signal.throwIfAborted();
    if (performance.now() < nextRedraw) continue;
    nextRedraw = performance.now() + REDRAW_INTERVAL_MS;
    publish(waiting.length);
  }
  return 0;
}

export function sweepJob(run: Run): Job<number> {
  const { federation, experiment } = run;
  const { relabel, training } = experiment;
  return {
    key: `sweep ${federation.key} ${relabel.round} ${relabel.variant} ${training.rounds} ${JSON.stringify(treatmentOf(experiment, 0))}`,
    idleOrder: 2,
    run: (context, publish) => fillSweep(run, context, publish),
  };
}
