import { rate } from './equations';
import type { RuleDefinition } from './rule';

export const fedrela: RuleDefinition = {
  title: 'FedReLa',
  summary: 'A sample may move to a rarer class if its z-score for that class is above the threshold.',
  kind: 'method',
  formula: 'max(tanh(z - t), 0) * w',
  chance: ({ z, t, w }) => rate(z, t, w),
  usesTau: true,
  usesZ: true,
  usesWeight: true,
  hasThreshold: true,
};
