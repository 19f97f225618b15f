import { useFrame } from '../../state/selectors';
import { rivalOf, seedsJob, useRivals } from '../../state/training/rivals-and-seeds';
import { useJob } from '../../state/use-job';

/** The rivals and the other seeds, as far as they are trained. They are compared only after the last round. */
export function useChecks() {
  const frame = useFrame((whole) => whole);
  const isFinal = frame.round === frame.experiment.training.rounds;
  const { rivals, hasStrongest, isStopped } = useRivals(frame);
  const seeds = useJob(isFinal ? seedsJob(frame) : undefined).result ?? [];
  return {
    remedy: rivalOf(frame.experiment),
    rivals: isFinal ? rivals : [],
    hasStrongest,
    isStopped,
    seeds,
    seedGains: seeds.map(({ gain }) => gain),
  };
}
