import type { Rule } from '../../relabel/rules';
import { useFrame } from './selectors';

/** An ablation or a control must never pass for the method. */
export const ARM_NAMES: Record<Rule, string> = {
  fedrela: 'FedReLa',
  'no-z': 'no z-scores',
  'no-weight': 'no ϖ',
  random: 'random',
};

export function useArmName(): string {
  return useFrame(({ experiment }) => ARM_NAMES[experiment.relabel.rule]);
}
