import { useFrame } from '../../state/selectors';
import { rivalJob, rivalOf, seedsJob } from '../../state/training/rivals-and-seeds';
import { useJob } from '../../state/use-job';

/** The rivals and the other seeds, as far as they are trained. They are compared only after the last round. */
export function useChecks() {
  const frame = useFrame((whole) => whole);
  const isFinal = frame.round === frame.experiment.training.rounds;
  const remedy = rivalOf(frame.experiment);
  const first = useJob(rivalJob(frame));
  const shift = useJob(remedy === 'shift' ? undefined : rivalJob(frame, 'shift'));
  const seeds = useJob(isFinal ? seedsJob(frame) : undefined).result ?? [];
  const rivals = [first, shift].flatMap(({ result }) =>
    isFinal && result?.accuracy ? { remedy: result.remedy, accuracy: result.accuracy } : [],
  );
  return {
    remedy,
    rivals,
    isPending: [first, shift].some(({ isPending }) => isPending),
    hasFailed: first.failure !== undefined || (first.result !== undefined && !first.result.accuracy),
    seeds,
    seedGains: seeds.map(({ gain }) => gain),
  };
}
