/** Fills in accuracy against τ while the workers would idle. Every point is a branch trained in full. */
import { isRelabelling, treatmentOf } from '../../../federation/treatment';
import { sum } from '../../../math/arrays';
import type { Run, SweepPoint } from '../frame';
import { setState } from '../store';
import { SLIDER_MAX_TAU } from './pictures';
import { trackRounds } from './progress';

/** In an order that gives the curve its shape early. */
const SWEEP_TAUS = [0, 10, 30, 2, 50, 20, 5, 1];
const FINE_SWEEP_TAUS = [...SWEEP_TAUS, 3, 7, 15, 25, 40];

/** A drag pauses often, and its next τ should find the workers free. */
const IDLE_MS = 250;

export function sweepPoints({ fork, experiment }: Run): SweepPoint[] {
  const points = (fork?.knownBranches() ?? []).flatMap(({ arm: { treatment }, accuracy }) => {
    const final = accuracy[experiment.training.rounds];
    const belongs =
      isRelabelling(treatment) &&
      treatment.rule === experiment.relabel.rule &&
      (treatment.remedy ?? 'none') === experiment.remedy.name &&
      treatment.tau <= SLIDER_MAX_TAU;
    return belongs && final ? [{ tau: treatment.tau, accuracy: final }] : [];
  });
  return points.sort((a, b) => a.tau - b.tau);
}

export async function fillSweep(run: Run, isQuick: boolean, signal: AbortSignal): Promise<void> {
  const { fork, experiment } = run;
  const { rounds } = experiment.training;
  if (!fork) return;
  await new Promise((wake) => setTimeout(wake, IDLE_MS));
  const taus = isQuick ? FINE_SWEEP_TAUS : SWEEP_TAUS;
  const branches = new Set(taus.map((tau) => fork.branch(treatmentOf(experiment, tau))));
  const missing = [...branches].filter(({ accuracy }) => !accuracy[rounds]);
  const advance = trackRounds(sum(missing.map(({ start }) => rounds - start)));
  for (const branch of missing) {
    await branch.run(rounds, { signal, onTrained: () => isQuick || advance('Trying other values of τ') });
    signal.throwIfAborted();
    if (!isQuick || branch === missing.at(-1)) setState({ sweep: sweepPoints(run) });
  }
}
