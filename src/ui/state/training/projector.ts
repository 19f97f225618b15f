/** Turns the run and the round on view into a frame. One is made at a time, always of the latest. */

import type { Accuracy } from '../../../experiment/results/metrics';
import type { Lineage } from '../../../experiment/training/lineage';
import type { Frame, Run } from '../frame';
import { getState, setState, viewIndex } from '../store';
import { isPlane, logitsPicture, type Models, planePicture } from './pictures';
import { sweepPoints } from './sweep';

function testedUpTo(lineage: Lineage, end: number): number {
  let round = lineage.start - 1;
  while (round < end && lineage.accuracy[round + 1]) round++;
  return round;
}

function reachedRound({ federation, branch, experiment }: Run): number {
  const end = branch ? experiment.training.rounds : experiment.relabel.round;
  return Math.min(testedUpTo(federation.baseline, end), branch ? testedUpTo(branch, end) : end);
}

/** The weights of both arms after so many rounds, trained again if the cache has let them go. */
export async function modelsAt(
  { federation, branch }: Run,
  round: number,
  signal?: AbortSignal,
): Promise<Models> {
  const [baseline, fedrela] = await Promise.all([
    federation.baseline.weightsAt(round, { signal }),
    branch && round >= branch.start ? branch.weightsAt(round, { signal }) : undefined,
  ]);
  return { baseline, fedrela };
}

async function makeFrame(run: Run, signal: AbortSignal): Promise<Frame | undefined> {
  const { view } = getState();
  const reached = reachedRound(run);
  if (reached < 0) return undefined;
  const round = Math.min(viewIndex(view.round) ?? reached, reached);
  const models = await modelsAt(run, round, signal);
  return {
    ...run,
    round,
    reached,
    baseline: run.federation.baseline.accuracy[round] as Accuracy,
    fedrela: run.branch?.accuracy[round],
    picture: await (isPlane(run) ? planePicture(run, models) : logitsPicture(run, models)),
  };
}

export class Projector {
  private shown?: { run: Run; isFinal: boolean };
  private isStale = false;
  private making?: Promise<void>;
  private controller = new AbortController();

  constructor(private readonly onFailure: (error: unknown) => void) {}

  /** Resolves when the screen has caught up. `isFinal` says that no more training will come. */
  show(run: Run, isFinal: boolean): Promise<void> {
    if (run.federation !== this.shown?.run.federation) this.interrupt();
    this.shown = { run, isFinal };
    return this.refresh();
  }

  /** For a change of view. It drops any retraining of a round that is no longer wanted. */
  reframe(): void {
    this.interrupt();
    void this.refresh();
  }

  private interrupt(): void {
    this.controller.abort();
    this.controller = new AbortController();
  }

  private refresh(): Promise<void> {
    this.isStale = true;
    this.making ??= this.catchUp();
    return this.making;
  }

  private async catchUp(): Promise<void> {
    await Promise.resolve();
    while (this.isStale && this.shown) {
      this.isStale = false;
      const { run, isFinal } = this.shown;
      const { signal } = this.controller;
      try {
        const frame = await makeFrame(run, signal);
        const isSettled = isFinal && !this.isStale && run.experiment === getState().experiment;
        if (run.federation === this.shown.run.federation)
          setState({ ...(frame && { frame, sweep: sweepPoints(run) }), ...(isSettled && { busy: false }) });
      } catch (error) {
        if (!signal.aborted && run.experiment === getState().experiment) this.onFailure(error);
      }
    }
    this.making = undefined;
  }
}
