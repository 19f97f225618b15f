import { useLayoutEffect } from 'react';
import { setState } from '../../../state/store';
import { type Latest, type Request, useLatest } from '../../inspect/use-latest';

/** Work beside the run on screen, such as a rival's training. The page is busy until it is done. */
export function useSideJob<Result>(request: Request<Result> | undefined, scope: string): Latest<Result> {
  const latest = useLatest(request, scope);
  useLayoutEffect(() => {
    if (!latest.isPending) return;
    const count = (by: number) => setState(({ sideJobs }) => ({ sideJobs: sideJobs + by }));
    count(1);
    return () => count(-1);
  }, [latest.isPending]);
  return latest;
}
