/** The page's runner, and the hook through which components use it. */
import { useLayoutEffect, useState, useSyncExternalStore } from 'react';
import { shallow } from 'zustand/shallow';
import { type Job, JobRunner } from './jobs/runner';
import { type JobView, JobWatcher } from './jobs/watcher';
import { getState, setState } from './store';

export const runner = new JobRunner((workload) => {
  const { busy, progress, stopped } = getState();
  if (!shallow({ busy, progress, stopped }, workload)) setState(workload);
});

function createWatch<Result>() {
  let changes = 0;
  let rerender = () => {};
  const watcher = new JobWatcher<Result>(runner, () => {
    changes++;
    rerender();
  });
  const subscribe = (listener: () => void) => {
    rerender = listener;
    return () => {};
  };
  return { watcher, subscribe, countChanges: () => changes };
}

/** Wants a job for as long as the component is mounted. Only its key counts, so it need not be memoised. */
export function useJob<Result>(job: Job<Result> | undefined): JobView<Result> {
  const [{ watcher, subscribe, countChanges }] = useState(createWatch<Result>);
  useSyncExternalStore(subscribe, countChanges);
  // Before the paint, so that the page is never seen at rest while a part of it is about to ask for work.
  useLayoutEffect(() => watcher.want(job));
  useLayoutEffect(() => () => watcher.want(undefined), [watcher]);
  return watcher.view(job);
}
