/** One pass over an experiment: trunk, fork, both arms. Whatever is cached takes no time. */
import { forwardCost } from '../../engines/model';
import type { Checkpoint } from '../../experiment/checkpoints';
import type { Lab } from '../../experiment/lab';
import type { Lineage } from '../../experiment/lineage';
import type { Experiment } from '../../experiment/settings/experiment';
import type { Fork, Trial } from '../../experiment/trial';
import { sum } from '../../math/arrays';
import type { Scores } from '../../relabel/reallocator';
import { engineFor, reportEngine } from './engine-choice';
import type { Run } from './frame';
import { warnOfImbalance } from './imbalance-warning';
import { oncePer } from './once';
import { roundsMissing, trackRounds } from './progress';
import { RunSaver } from './saved-run';

/** A branch of fewer multiply-adds than this is over in a blink, and only its end is shown… */
const QUICK_BRANCH = 3e8;
/** …unless it proves slower than this. */
const QUICK_GRACE_MS = 700;
const QUICK_TEST_GROUP = 10;
/** Longer work shows a picture of its latest round this often. */
const FRAME_INTERVAL_MS = 250;

const scoresOf = oncePer<Fork, Map<number, Scores>>();
const saverOf = oncePer<Trial, RunSaver>();

export function isQuick({
  trial: { deployment },
  population,
  experiment: { training, relabel },
}: Run): boolean {
  const samples = sum(population.trainCounts) * training.epochs * (training.rounds - relabel.round);
  return deployment.engine === 'simd' && samples * forwardCost(deployment.plan.model) < QUICK_BRANCH;
}

export interface Observer {
  signal: AbortSignal;
  /** Called when the trial is ready, and again at the fork. */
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
  const trial = await lab.prepare(experiment, engineFor(experiment), signal);
  let run: Run = { experiment, trial, population: trial.population };
  const isWorthSaving = run.population.dataset.image || !isQuick(run);
  const saver = isWorthSaving ? await saverOf(trial, () => RunSaver.open(run)) : undefined;
  signal.throwIfAborted();
  saver?.restore(trial.baseline, run);
  reportEngine(run);
  warnOfImbalance(run);
  onStage(run);

  let nextFrame = performance.now() + (isQuick(run) ? QUICK_GRACE_MS : 0);
  const advance = trackRounds(
    roundsMissing(trial.baseline, training.rounds) + training.rounds - relabel.round,
  );
  const job = (lineage: Lineage, doing: string) => ({
    signal,
    everyRound: true,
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

  const trunkJob = job(trial.baseline, 'Training the shared rounds');
  await trial.baseline.run(relabel.round, trunkJob);
  const fork = await trial.forkAt(relabel.round, relabel.variant, trunkJob);
  const scores = await scoresOf(fork, () => fork.scores(signal));
  signal.throwIfAborted();

  const branch = fork.branch({ rule: relabel.rule, tau: relabel.tau });
  run = { ...run, fork, scores, branch };
  saver?.restore(branch, run);
  onStage(run);
  await Promise.all(
    [trial.baseline, branch].map((arm) => arm.run(training.rounds, job(arm, 'Training both arms'))),
  );
  signal.throwIfAborted();
  return run;
}
