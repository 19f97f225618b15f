import type { RuleDefinition } from './rule';

/** The paper's Table 6. */
export const noZ: RuleDefinition = {
  title: 'Without z-scores',
  summary: "The paper's ablation: the raw posterior is the chance, so rare classes draw few labels.",
  kind: 'ablation',
  formula: 'q * w',
  chance: ({ q, w }) => q * w,
  usesTau: false,
  usesZ: false,
  usesWeight: true,
  hasThreshold: false,
};
