import { useMemo } from 'react';
import type { Run } from '../../../state/frame';

/** The same object while only τ moves, for what depends on the fork alone. Its own τ may be out of date. */
export function useRun<Given extends Run>(run: Given): Given {
  // biome-ignore lint/correctness/useExhaustiveDependencies: the scores stand for all that matters
  return useMemo(() => run, [run.scores]);
}
