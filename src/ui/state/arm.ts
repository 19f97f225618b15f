import { methodName } from '../../experiment/results/arm-name';
import { treatmentOf } from '../../federation/treatment';
import { useFrame } from './selectors';

/** The name of what is set against the baseline. */
export function useArmName(): string {
  return useFrame(({ experiment }) => methodName(treatmentOf(experiment)));
}
