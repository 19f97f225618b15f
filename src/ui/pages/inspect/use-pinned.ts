import { useMemo } from 'react';
import type { Federation } from '../../../experiment/training/federation';
import { treatmentOf } from '../../../federation/treatment';
import { useIsOutdated } from '../../state/outdated';
import { pinnedTau, useFrame } from '../../state/selectors';
import { useStore } from '../../state/store';
import { useLatest } from './use-latest';

/**
 * Something of the pinned branch's model in the round on view. The branch is trained if need be, as after
 * opening a link, but not while work is stopped. `look` must be memoised.
 */
export function usePinned<Seen>(
  look: (federation: Federation, weights: Float32Array, signal: AbortSignal) => Promise<Seen>,
) {
  const tau = useStore(pinnedTau);
  const federation = useFrame((frame) => frame.federation);
  const fork = useFrame((frame) => frame.fedrela && frame.fork);
  const round = useFrame((frame) => frame.round);
  const rule = useFrame(({ experiment }) => experiment.relabel.rule);
  const name = useFrame(({ experiment }) => experiment.remedy.name);
  const isStopped = useStore((state) => state.stopped);
  const isOutdated = useIsOutdated();
  const branch = useMemo(
    () =>
      tau === undefined || isOutdated
        ? undefined
        : fork?.branch(treatmentOf({ relabel: { rule, tau }, remedy: { name } })),
    [fork, rule, name, tau, isOutdated],
  );
  const mayRun = !isStopped || branch?.hasWeightsAt(round);
  const request = useMemo(() => {
    if (!branch || !mayRun) return undefined;
    return async (signal: AbortSignal) => {
      const weights = await branch.weightsAt(round, { signal });
      return { round, seen: await look(federation, weights, signal) };
    };
  }, [federation, branch, round, look, mayRun]);
  return { tau, ...useLatest(request, `${branch?.key} ${mayRun}`) };
}
