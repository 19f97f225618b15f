/** Fetches the round that is drawn, and walks a slow round through its phases. */

import { useEffect, useMemo } from 'react';
import { indices } from '../../../math/arrays';
import { prefersStills } from '../../kit/motion';
import type { Frame } from '../../state/frame';
import { useIsCurrent } from '../../state/freshness';
import type { Job } from '../../state/jobs/runner';
import { advanceSlowRound } from '../../state/playback';
import { useFrame } from '../../state/selectors';
import { type Phase, useStore } from '../../state/store';
import { useThrottledStore } from '../../state/throttled-store';
import { useJob } from '../../state/use-job';
import type { Portraits } from './portraits';
import { lastLineage, lastRound, type Standing, standingsIn } from './round';

/** How long each phase moves. */
export const PHASE_MS: Record<Phase, number> = {
  send: 1100,
  train: 1500,
  return: 1100,
  merge: 1400,
  relabel: 1800,
};
const REST_MS = 450;
const STILL_MS = 2200;

export function useStandings(): Standing[] {
  const population = useFrame((frame) => frame.population);
  const seed = useFrame(({ experiment }) => experiment.seed);
  const participation = useFrame(({ experiment }) => experiment.clients.participation);
  const round = useFrame((frame) => (participation < 1 ? lastRound(frame) : 0));
  return useMemo(
    () => standingsIn(population, { seed, participation }, round),
    [population, seed, participation, round],
  );
}

/** Until the answer is current, it is that of an earlier round or τ of the same federation. */
export function usePortraits(standings: Standing[], isAskedFor: boolean) {
  const federation = useFrame((frame) => frame.federation);
  const lineage = useThrottledStore(({ frame }) => lastLineage(frame as Frame));
  const round = useFrame(lastRound);
  const extent = useFrame(({ picture }) => (picture.kind === 'plane' ? picture.focus : undefined));
  const isPlaying = useStore(({ playing }) => playing);
  const isWanted = useFrame((frame) => frame.round !== 0) && (isAskedFor || extent !== undefined);
  const clients = indices(standings.length).filter((client) => standings[client] === 'sampled');
  const job: Job<Portraits> = {
    key: `portraits ${lineage.key} ${round}`,
    series: `portraits ${federation.key}`,
    // Unless someone is watching them, they must not take the workers from a drag.
    idleOrder: isAskedFor || isPlaying ? undefined : 0,
    run: async ({ signal }) =>
      (await import('./portraits')).portray({ federation, lineage, round, clients, extent }, signal),
  };
  const isOwn = useIsCurrent('data');
  const { result: portraits, failure, isCurrent } = useJob(isWanted && isOwn ? job : undefined);
  return { portraits, failure, isCurrent: isCurrent || failure !== undefined };
}

/** The slow round's phase, from the moment that the frame of its outcome is there. */
export function usePhase(): Phase | undefined {
  return useStore(({ slowRound, frame }) =>
    slowRound && frame?.round === slowRound.round + 1 ? slowRound.phase : undefined,
  );
}

/** Each phase is given its time once there is something to show in it. */
export function usePacing(phase: Phase | undefined, isReady: boolean): void {
  const round = useFrame(lastRound);
  const isWaiting = !isReady && phase !== 'send';
  // biome-ignore lint/correctness/useExhaustiveDependencies: another round starts the clock again
  useEffect(() => {
    if (!phase || isWaiting) return;
    const timer = setTimeout(
      () => advanceSlowRound(phase),
      prefersStills() ? STILL_MS : PHASE_MS[phase] + REST_MS,
    );
    return () => clearTimeout(timer);
  }, [phase, round, isWaiting]);
}
