/** Trains whatever the settings ask for, and drops work that they no longer do. */
import { isInputError, messageOf } from '../../data/input-error';
import type { Lab } from '../../experiment/lab';
import { differsBeyondTau, type Experiment } from '../../experiment/settings/experiment';
import { isDivergence } from '../../federation/divergence';
import type { Run } from './frame';
import { Projector } from './projector';
import { getState, setState, subscribe } from './store';
import { fillSweep } from './sweep';
import { isQuick, train } from './train';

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

  /** A new τ does not cancel at once, or a drag would starve the screen: `work` gives way when it has shown something. */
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
    this.work(attempt).catch((error: unknown) => attempt.controller.signal.aborted || this.fail(error));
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

  private async work(attempt: Attempt): Promise<void> {
    const { signal } = attempt.controller;
    const isSuperseded = () => getState().experiment !== attempt.experiment;
    const run = await train(this.lab, attempt.experiment, {
      signal,
      onStage: (run) => {
        attempt.run = run;
        // τ moved while the trunk trained, and no work has gone into the old one yet.
        if (run.branch && isSuperseded()) this.start();
      },
      onProgress: (run) => {
        void this.projector.show(run, false);
        if (run.branch && isSuperseded()) this.start();
      },
    });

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
