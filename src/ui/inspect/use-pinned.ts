import { useMemo } from 'react';
import type { Trial } from '../../experiment/trial';
import { useIsOutdated } from '../lab/outdated';
import { useFrame } from '../state/selectors';
import { useStore } from '../state/store';
import { pinnedTau } from './pin';
import { useLatest } from './use-latest';

/**
 * Something of the pinned branch's model in the round on view. The branch is trained if need be, as after
 * opening a link, but not while work is stopped. `look` must be memoised.
 */
export function usePinned<Seen>(
  look: (trial: Trial, weights: Float32Array, signal: AbortSignal) => Promise<Seen>,
) {
  const tau = useStore(pinnedTau);
  const trial = useFrame((frame) => frame.trial);
  const fork = useFrame((frame) => frame.fedrela && frame.fork);
  const round = useFrame((frame) => frame.round);
  const rule = useFrame(({ experiment }) => experiment.relabel.rule);
  const isStopped = useStore((state) => state.stopped);
  const isOutdated = useIsOutdated();
  const branch = useMemo(
    () => (tau === undefined || isOutdated ? undefined : fork?.branch({ rule, tau })),
    [fork, rule, tau, isOutdated],
  );
  const mayRun = !isStopped || branch?.hasWeightsAt(round);
  const request = useMemo(() => {
    if (!branch || !mayRun) return undefined;
    return async (signal: AbortSignal) => {
      const weights = await branch.weightsAt(round, { signal });
      return { round, seen: await look(trial, weights, signal) };
    };
  }, [trial, branch, round, look, mayRun]);
  return { tau, ...useLatest(request, `${branch?.key} ${mayRun}`) };
}
