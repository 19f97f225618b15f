/**
 * The page as a function of its link: from the settings and the round on view come the jobs that are wanted,
 * and from their results the frame that the panels show.
 */

import { shallow } from 'zustand/shallow';
import { isInputError } from '../../../data/input-error';
import { withControlNames } from '../../../experiment/settings/change';
import { isDivergence } from '../../../federation/divergence';
import type { Frame } from '../frame';
import type { Job } from '../jobs/runner';
import { type JobView, JobWatcher } from '../jobs/watcher';
import { getState, type State, setState, subscribe } from '../store';
import { runner } from '../use-job';
import { frameJob } from './pictures';
import { runJob, type TrainedRun } from './run-job';
import { showRunNotices } from './run-notices';
import { sweepJob, sweepOf } from './sweep';

/** The curve against τ has hundreds of points, so it does not follow every frame of a drag. */
const SWEEP_LAG_MS = 200;

function failureOf({ failure: message, error }: JobView<unknown>): State['failure'] {
  return message === undefined
    ? undefined
    : { message: withControlNames(message), canRetry: !isInputError(error) && !isDivergence(error) };
}

export function followSettings(): void {
  let wantedRun = runJob(getState().experiment);
  let wantedFrame: Job<Frame> | undefined;
  const runs = new JobWatcher<TrainedRun>(runner, onRun);
  const frames = new JobWatcher<Frame>(runner, show);
  const sweeps = new JobWatcher(runner, show);
  let sweepShown: string | undefined;
  let isSweepDue = false;

  function showSweep(): void {
    isSweepDue = false;
    const before = getState();
    const sweep = before.frame && sweepOf(before.frame, before);
    if (sweep && !shallow({ ...before, ...sweep }, before)) setState(sweep);
  }

  function onRun(): void {
    const { result: run, isCurrent, isPending, isStopped, failure } = runs.view(wantedRun);
    const hasRound = run !== undefined && run.reached >= 0;
    wantedFrame = hasRound
      ? frameJob(run, Math.min(getState().view.round ?? Infinity, run.reached))
      : undefined;
    frames.want(wantedFrame);
    sweeps.want(run && isCurrent && !isPending && !isStopped && !failure ? sweepJob(run) : undefined);
    showRunNotices(run, isPending || isStopped);
    show();
  }

  function show(): void {
    const before = getState();
    const [trained, drawn] = [runs.view(wantedRun), frames.view(wantedFrame)];
    // A picture that is current also serves a run that has got further since, or has another τ with the same branch.
    const latest = drawn.result && { ...drawn.result, ...(drawn.isCurrent && trained.result) };
    const frame = !latest || shallow(latest, before.frame) ? before.frame : latest;
    const failed = failureOf(trained) ?? failureOf(drawn);
    const failure = shallow(failed, before.failure) ? before.failure : failed;
    const sweep = frame && sweepJob(frame).key;
    const isNewCurve = sweep !== sweepShown;
    sweepShown = sweep;
    if (!isSweepDue) setTimeout(showSweep, SWEEP_LAG_MS);
    isSweepDue = true;
    const shown = {
      frame,
      failure,
      playing: before.playing && !failure,
      ...(frame && isNewCurve && sweepOf(frame, before)),
    };
    if (!shallow({ ...before, ...shown }, before)) setState(shown);
  }

  subscribe((now, before) => {
    if (now.experiment !== before.experiment || now.engineVerdicts !== before.engineVerdicts) {
      wantedRun = runJob(getState().experiment);
      runs.want(wantedRun);
      // Stop was meant for the settings of its time.
      runner.restart('stopped');
    } else if (now.view.round !== before.view.round) onRun();
  });
  runs.want(wantedRun);
}
