/** One pass over an experiment: trunk, fork, both arms. Whatever is cached takes no time. */

import { forecastSeconds } from '../../../experiment/engine-choice/forecast';
import type { Experiment } from '../../../experiment/settings/experiment';
import type { Checkpoint } from '../../../experiment/training/checkpoints';
import type { Federation, Fork } from '../../../experiment/training/federation';
import type { Lab } from '../../../experiment/training/lab';
import type { Lineage } from '../../../experiment/training/lineage';
import { branchCost } from '../../../experiment/training/stops';
import { treatmentOf } from '../../../federation/treatment';
import type { Scores } from '../../../relabel/reallocator';
import type { Run } from '../frame';
import { oncePer } from '../once';
import { engineFor, reportEngine } from './engine-choice';
import { roundsMissing, trackRounds } from './progress';
import { RunSaver } from './saved-run';
import { showWarnings } from './warnings';

/** A branch of fewer multiply-adds than this is over in a blink, and only its end is shown… */
const QUICK_BRANCH = 3e8;
/** …unless it proves slower than this. */
const QUICK_GRACE_MS = 700;
const QUICK_TEST_GROUP = 10;
/** Longer work shows a picture of its latest round this often. */
const FRAME_INTERVAL_MS = 250;

const scoresOf = oncePer<Fork, Map<number, Scores>>();
const saverOf = oncePer<Federation, RunSaver>();

export function isQuick({ federation, experiment }: Run): boolean {
  return federation.deployment.engine === 'simd' && branchCost(federation, experiment) < QUICK_BRANCH;
}

export interface Observer {
  signal: AbortSignal;
  /** Called when the federation is ready, and again at the fork. */
  onStage(run: Run): void;
  /** Called now and then with something new to show. */
  onProgress(run: Run): void;
}

export async function train(
  lab: Lab,
  experiment: Experiment,
  { signal, onStage, onProgress }: Observer,
): Promise<Run> {
  const { training, relabel } = experiment;
  const federation = await lab.prepare(experiment, engineFor(experiment), signal);
  let run: Run = { experiment, federation, population: federation.population };
  const isWorthSaving = run.population.dataset.image || !isQuick(run);
  const saver = isWorthSaving ? await saverOf(federation, () => RunSaver.open(run)) : undefined;
  signal.throwIfAborted();
  saver?.restore(federation.baseline, run);
  reportEngine(run);
  showWarnings(run);
  onStage(run);

  let nextFrame = performance.now() + (isQuick(run) ? QUICK_GRACE_MS : 0);
  const rounds = roundsMissing(federation.baseline, training.rounds) + training.rounds - relabel.round;
  const forecast = forecastSeconds(federation.deployment, experiment, rounds, { testsEveryRound: true });
  const advance = trackRounds(
    rounds,
    forecast.then((seconds) => (signal.aborted ? undefined : seconds)),
  );
  const job = (lineage: Lineage, doing: string) => ({
    signal,
    testFrom: 0,
    testTogether: isQuick(run) ? QUICK_TEST_GROUP : 1,
    onTrained: () => advance(doing),
    onTested(checkpoint: Checkpoint) {
      saver?.note(lineage, checkpoint, run);
      const isBranchAhead = !run.branch || run.branch.accuracy[Math.max(checkpoint.round, relabel.round + 1)];
      if (signal.aborted || !isBranchAhead || performance.now() < nextFrame) return;
      nextFrame = performance.now() + FRAME_INTERVAL_MS;
      onProgress(run);
    },
  });

  const trunkJob = job(federation.baseline, 'Training the shared rounds');
  await federation.baseline.run(relabel.round, trunkJob);
  const fork = await federation.forkAt(relabel.round, relabel.variant, trunkJob);
  const scores = await scoresOf(fork, () => fork.scores(signal));
  signal.throwIfAborted();

  const branch = fork.branch(treatmentOf(experiment));
  run = { ...run, fork, scores, branch };
  saver?.restore(branch, run);
  onStage(run);
  await Promise.all(
    [federation.baseline, branch].map((arm) => arm.run(training.rounds, job(arm, 'Training both arms'))),
  );
  signal.throwIfAborted();
  return run;
}
