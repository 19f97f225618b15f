/** Trains whatever the settings ask for, and drops work that they no longer do. */
import { isInputError, messageOf } from '../../../data/input-error';
import { differsBeyondTau, type Experiment } from '../../../experiment/settings/experiment';
import type { Lab } from '../../../experiment/training/lab';
import { isDivergence } from '../../../federation/divergence';
import type { Run } from '../frame';
import { getState, setState, subscribe } from '../store';
import { idle } from './idle';
import { Projector } from './projector';
import { trainOtherSeeds, trainRival } from './second-opinions';
import { fillSweep } from './sweep';
import { isQuick, train } from './train';

class Session {
  private controller = new AbortController();
  /** The experiment that is being trained, until both arms are done. */
  private training?: Experiment;
  private run?: Run;
  private readonly aside: Lab;
  private readonly projector = new Projector((error) => this.fail(error));

  constructor(private readonly lab: Lab) {
    this.aside = lab.aside();
    subscribe((now, before) => {
      if (now.retries !== before.retries) this.start();
      else if (now.experiment !== before.experiment) this.follow(now.experiment);
      else if (now.stopped && !before.stopped) this.halt();
      if (now.view.round !== before.view.round) this.reframe();
    });
    this.start();
  }

  /** A new τ does not cancel at once, or a drag would starve the screen: `work` gives way when it has shown something. */
  private follow(experiment: Experiment): void {
    if (!this.training || differsBeyondTau(this.training, experiment)) this.start();
  }

  private reframe(): void {
    if (!getState().failure) setState({ busy: true });
    this.projector.reframe();
  }

  private start(): void {
    this.controller.abort();
    this.controller = new AbortController();
    const { signal } = this.controller;
    this.training = getState().experiment;
    this.run = undefined;
    setState({ busy: true, stopped: false, failure: undefined, progress: undefined });
    this.work(this.training, signal).catch((error: unknown) => signal.aborted || this.fail(error));
  }

  /** Ends the work, and leaves on screen what it reached. */
  private halt(): void {
    this.controller.abort();
    this.training = undefined;
    setState({ progress: undefined, busy: false });
    if (this.run) void this.projector.show(this.run, true);
  }

  private fail(error: unknown): void {
    if (getState().failure) return;
    const canRetry = !isInputError(error) && !isDivergence(error);
    setState({ failure: { message: messageOf(error), canRetry }, playing: false });
    this.halt();
  }

  private async work(experiment: Experiment, signal: AbortSignal): Promise<void> {
    const isSuperseded = () => getState().experiment !== experiment;
    const run = await train(this.lab, experiment, {
      signal,
      onStage: (run) => {
        this.run = run;
        // τ moved while the trunk trained, and no work has gone into the old one yet.
        if (run.branch && isSuperseded()) this.start();
      },
      onProgress: (run) => {
        void this.projector.show(run, false);
        if (run.branch && isSuperseded()) this.start();
      },
    });

    signal.throwIfAborted();
    this.training = undefined;
    const shown = this.projector.show(run, true);
    if (isSuperseded()) return this.start();
    setState({ progress: undefined });
    await shown;
    await idle(signal);
    await trainRival(run, signal);
    await fillSweep(run, isQuick(run), signal);
    if (!signal.aborted) setState({ progress: undefined });
    await trainOtherSeeds(this.aside, run, signal);
  }
}

export function startSession(lab: Lab): void {
  new Session(lab);
}
