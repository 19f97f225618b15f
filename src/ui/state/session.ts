/** Trains whatever the settings ask for, and drops work that they no longer do. */
import { isInputError, messageOf } from '../../data/input-error';
import { forwardCost } from '../../engines/model';
import type { Lab } from '../../experiment/lab';
import { differsBeyondTau, type Experiment } from '../../experiment/settings/experiment';
import type { Fork } from '../../experiment/trial';
import { isDivergence } from '../../federation/divergence';
import { sum } from '../../math/arrays';
import type { Scores } from '../../relabel/reallocator';
import { engineFor, reportEngine } from './engine-choice';
import type { Run } from './frame';
import { oncePer } from './pictures';
import { roundsMissing, trackRounds } from './progress';
import { Projector } from './projector';
import { getState, setState, subscribe } from './store';
import { fillSweep } from './sweep';

/** A branch of fewer multiply-adds than this is over in a blink, and only its end is shown… */
const QUICK_BRANCH = 3e8;
/** …unless it proves slower than this. */
const QUICK_GRACE_MS = 700;
/** Longer work shows a picture of its latest round this often. */
const FRAME_INTERVAL_MS = 250;

const scoresOf = oncePer<Fork, Map<number, Scores>>();

function isQuick({ trial, population, experiment: { training, relabel } }: Run): boolean {
  const samples = sum(population.trainCounts) * training.epochs * (training.rounds - relabel.round);
  return (
    trial.deployment.engine === 'simd' && samples * forwardCost(trial.deployment.plan.model) < QUICK_BRANCH
  );
}

interface Attempt {
  experiment: Experiment;
  controller: AbortController;
  run?: Run;
  isTraining: boolean;
}

class Session {
  private attempt?: Attempt;
  private readonly projector = new Projector((error) => this.fail(error));

  constructor(private readonly lab: Lab) {
    subscribe((now, before) => {
      if (now.attempt !== before.attempt) this.start();
      else if (now.experiment !== before.experiment) this.follow(now.experiment);
      else if (now.stopped && !before.stopped) this.halt();
      if (now.view.round !== before.view.round || now.view.pair !== before.view.pair) this.reframe();
    });
    this.start();
  }

  /** A new τ does not cancel at once, or a drag would starve the screen: `train` gives way when it has shown something. */
  private follow(experiment: Experiment): void {
    if (!this.attempt?.isTraining || differsBeyondTau(this.attempt.experiment, experiment)) this.start();
  }

  private reframe(): void {
    if (!getState().failure) setState({ busy: true });
    this.projector.reframe();
  }

  private start(): void {
    this.attempt?.controller.abort();
    const attempt: Attempt = {
      experiment: getState().experiment,
      controller: new AbortController(),
      isTraining: true,
    };
    this.attempt = attempt;
    setState({ busy: true, stopped: false, failure: undefined, progress: undefined });
    this.train(attempt).catch((error: unknown) => attempt.controller.signal.aborted || this.fail(error));
  }

  /** Ends the work, and leaves on screen what it reached. */
  private halt(): void {
    const { attempt } = this;
    if (!attempt) return;
    attempt.controller.abort();
    attempt.isTraining = false;
    setState({ progress: undefined, busy: false });
    if (attempt.run) void this.projector.show(attempt.run, true);
  }

  private fail(error: unknown): void {
    if (getState().failure) return;
    const canRetry = !isInputError(error) && !isDivergence(error);
    setState({ failure: { message: messageOf(error), canRetry }, playing: false });
    this.halt();
  }

  private async train(attempt: Attempt): Promise<void> {
    const { signal } = attempt.controller;
    const { training, relabel } = attempt.experiment;
    const isSuperseded = () => getState().experiment !== attempt.experiment;

    const trial = await this.lab.prepare(attempt.experiment, engineFor(attempt.experiment), signal);
    signal.throwIfAborted();
    let run: Run = { experiment: attempt.experiment, trial, population: trial.population };
    attempt.run = run;
    reportEngine(run);

    let nextFrame = performance.now() + (isQuick(run) ? QUICK_GRACE_MS : 0);
    const onTested = (round: number) => {
      if (signal.aborted || performance.now() < nextFrame) return;
      if (run.branch && !run.branch.accuracy[Math.max(round, relabel.round + 1)]) return;
      nextFrame = performance.now() + FRAME_INTERVAL_MS;
      void this.projector.show(run, false);
      if (run.branch && isSuperseded()) this.start();
    };
    const advance = trackRounds(
      roundsMissing(trial.baseline, training.rounds) + training.rounds - relabel.round,
    );
    const job = (doing: string) => ({ signal, everyRound: true, onTested, onTrained: () => advance(doing) });

    const trunkJob = job('Training the shared rounds');
    await trial.baseline.run(relabel.round, trunkJob);
    const fork = await trial.forkAt(relabel.round, relabel.variant, trunkJob);
    const scores = await scoresOf(fork, () => fork.scores(signal));
    signal.throwIfAborted();
    if (isSuperseded()) return this.start();

    const branch = fork.branch({ rule: relabel.rule, tau: relabel.tau });
    run = attempt.run = { ...run, fork, scores, branch };
    const armsJob = job('Training both arms');
    await Promise.all([trial.baseline.run(training.rounds, armsJob), branch.run(training.rounds, armsJob)]);
    signal.throwIfAborted();

    attempt.isTraining = false;
    const shown = this.projector.show(run, true);
    if (isSuperseded()) return this.start();
    setState({ progress: undefined });
    await shown;
    await fillSweep(run, isQuick(run), signal);
    if (!signal.aborted) setState({ progress: undefined });
  }
}

export function startSession(lab: Lab): void {
  new Session(lab);
}
