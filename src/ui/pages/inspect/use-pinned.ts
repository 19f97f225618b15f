import type { Federation } from '../../../experiment/training/federation';
import { treatmentOf } from '../../../federation/treatment';
import { useIsCurrent } from '../../state/freshness';
import { pinnedTau, useFrame } from '../../state/selectors';
import { useStore } from '../../state/store';
import { useJob } from '../../state/use-job';

/** Something of the pinned branch's model in the round on view, which is trained if need be. `what` names it. */
export function usePinned<Seen>(
  what: string,
  look: (federation: Federation, weights: Float32Array) => Promise<Seen>,
) {
  const tau = useStore(pinnedTau);
  const { federation, fork, fedrela, round, experiment } = useFrame((frame) => frame);
  const isOwn = useIsCurrent('data');
  const branch =
    tau !== undefined && isOwn && fedrela ? fork?.branch(treatmentOf(experiment, tau)) : undefined;
  const pinned = useJob(
    branch && {
      key: `pinned ${what} ${branch.key} ${round}`,
      series: `pinned ${what} ${branch.key}`,
      run: async ({ signal }) => ({
        round,
        seen: await look(federation, await branch.weightsAt(round, { signal })),
      }),
    },
  );
  return { tau, ...pinned };
}
