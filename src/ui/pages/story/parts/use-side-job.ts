import { useLayoutEffect, useMemo } from 'react';
import { setState } from '../../../state/store';
import { aheadOfIdleWork } from '../../../state/training/idle';
import { type Latest, type Request, useLatest } from '../../inspect/use-latest';

/** Keeps the page busy for as long as a figure is not final. */
export function useBusyWhile(isPending: boolean): void {
  useLayoutEffect(() => {
    if (!isPending) return;
    const count = (by: number) => setState(({ sideJobs }) => ({ sideJobs: sideJobs + by }));
    count(1);
    return () => count(-1);
  }, [isPending]);
}

/** Work beside the run on screen, such as a rival's training. */
export function useSideJob<Result>(request: Request<Result> | undefined, scope: string): Latest<Result> {
  const urgent = useMemo(
    () => request && ((signal: AbortSignal) => aheadOfIdleWork(request(signal))),
    [request],
  );
  const latest = useLatest(urgent, scope);
  useBusyWhile(latest.isPending);
  return latest;
}
