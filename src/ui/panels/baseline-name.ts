import { useArmName } from '../state/arm';

/** Beside an ablation, a control or a remedy, "without FedReLa" would give that arm FedReLa's name. */
export function useBaselineName(): string {
  return useArmName() === 'FedReLa' ? 'without FedReLa' : 'the baseline';
}
