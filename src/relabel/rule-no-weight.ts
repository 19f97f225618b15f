import { squash } from './equations';
import type { RuleDefinition } from './rule';

export const noWeight: RuleDefinition = {
  title: 'Without ϖ',
  summary: 'Labels may move to any class, not only to a rarer one.',
  kind: 'ablation',
  formula: 'max(tanh(z - t), 0)',
  chance: ({ z, t }) => squash(z, t),
  usesTau: true,
  usesZ: true,
  usesWeight: false,
  hasThreshold: true,
};
