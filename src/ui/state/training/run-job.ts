/** The job that trains the experiment on screen: the shared rounds, then both arms. Whatever is cached takes no time. */
import { forecastSeconds } from '../../../experiment/engine-choice/forecast';
import type { Experiment } from '../../../experiment/settings/experiment';
import { BASELINE, trainArms } from '../../../experiment/training/arms';
import type { Federation, Fork } from '../../../experiment/training/federation';
import type { Lineage } from '../../../experiment/training/lineage';
import { branchCost } from '../../../experiment/training/stops';
import { treatmentOf } from '../../../federation/treatment';
import type { Scores } from '../../../relabel/reallocator';
import type { Run } from '../frame';
import { experimentKey, forkKey } from '../freshness';
import { trackRounds } from '../jobs/progress';
import type { Job, JobContext } from '../jobs/runner';
import { oncePer } from '../once';
import { pageLab } from '../workers/page-lab';
import { engineFor, reportEngine } from './engine-choice';
import { RunSaver } from './saved-run';

/** A branch of fewer multiply-adds than this is over in a blink, and only its end is shown… */
const QUICK_BRANCH = 3e8;
/** …unless it proves slower than this. */
const QUICK_GRACE_MS = 700;
const QUICK_TEST_GROUP = 10;
/** Longer work shows a picture of its latest round this often. */
const FRAME_INTERVAL_MS = 250;

const scoresOf = oncePer<Fork, Map<number, Scores>>();
const saverOf = oncePer<Federation, RunSaver>();

export interface TrainedRun extends Run {
  /** The last round that both arms have reached, or −1 before the first test. */
  reached: number;
  /** The round at which a run that this browser had saved was picked up. */
  resumedAt?: number;
}

export function isQuick({ federation, experiment }: Run): boolean {
  return federation.deployment.engine === 'simd' && branchCost(federation, experiment) < QUICK_BRANCH;
}

function testedUpTo(lineage: Lineage, end: number): number {
  let round = lineage.start - 1;
  while (round < end && lineage.accuracy[round + 1]) round++;
  return round;
}

function asFarAsTested(run: Omit<TrainedRun, 'reached'>): TrainedRun {
  const { federation, branch, experiment } = run;
  const end = branch ? experiment.training.rounds : experiment.relabel.round;
  const arms = branch ? [federation.baseline, branch] : [federation.baseline];
  // A stop that idle work prepared was tested only at its end, and that is what a drag must show.
  const isPrepared = arms.every(({ accuracy }) => accuracy[end]);
  const reached = isPrepared ? end : Math.min(...arms.map((arm) => testedUpTo(arm, end)));
  return { ...run, reached };
}

async function train(
  federation: Federation,
  experiment: Experiment,
  { signal, report }: JobContext,
  publish: (run: TrainedRun) => void,
) {
  const { training, relabel } = experiment;
  const treatment = treatmentOf(experiment);
  const run: Omit<TrainedRun, 'reached'> = { experiment, federation, population: federation.population };
  const isWorthSaving = run.population.dataset.image || !isQuick(run);
  const saver = isWorthSaving ? await saverOf(federation, () => RunSaver.open(run)) : undefined;
  signal.throwIfAborted();
  const restore = (lineage: Lineage) => {
    const round = saver?.restore(lineage);
    if (round !== undefined && round < training.rounds) run.resumedAt = round;
  };
  restore(federation.baseline);
  reportEngine(run);

  const baselineLeft = training.rounds - Math.max(testedUpTo(federation.baseline, training.rounds), 0);
  const rounds = baselineLeft + training.rounds - relabel.round;
  const forecast = forecastSeconds(federation.deployment, experiment, rounds, { testsEveryRound: true });
  const advance = trackRounds(report, rounds, forecast);
  let nextFrame = performance.now() + (isQuick(run) ? QUICK_GRACE_MS : 0);
  try {
    await trainArms(federation, experiment, [BASELINE, treatment], {
      signal,
      testFrom: 0,
      testTogether: isQuick(run) ? QUICK_TEST_GROUP : 1,
      async onFork(fork) {
        const scores = await scoresOf(fork, () => fork.scores(signal));
        Object.assign(run, { fork, scores, branch: fork.branch(treatment) });
        restore(fork.branch(treatment));
        const known = asFarAsTested(run);
        if (known.reached === training.rounds && !isQuick(run)) publish(known);
      },
      onTrained: () =>
        advance(run.branch ? 'Training with and without new labels' : 'Training the shared rounds'),
      onTested(checkpoint, lineage) {
        saver?.note(lineage, checkpoint, run);
        const isBranchAhead =
          !run.branch || run.branch.accuracy[Math.max(checkpoint.round, relabel.round + 1)];
        if (!isBranchAhead || performance.now() < nextFrame) return;
        nextFrame = performance.now() + FRAME_INTERVAL_MS;
        publish(asFarAsTested(run));
      },
    });
  } catch (error) {
    // The rounds before a failure can still be looked at.
    publish(asFarAsTested(run));
    throw error;
  }
  return asFarAsTested(run);
}

export function runJob(experiment: Experiment): Job<TrainedRun> {
  const engine = engineFor(experiment);
  return {
    key: `run ${engine} ${experimentKey(experiment)}`,
    series: `runs ${engine} ${forkKey(experiment)}`,
    run: async (context, publish) =>
      train(await pageLab().prepare(experiment, engine, context.signal), experiment, context, publish),
  };
}
