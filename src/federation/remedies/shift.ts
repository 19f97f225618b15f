import type { Remedy } from './remedy';

/** Post-hoc logit adjustment (Menon et al., 2021). */
export const shift: Remedy = {
  title: 'Logit shift',
  summary:
    "With no retraining, each class's logit is lowered by a multiple of the logarithm of its count. The server must learn the federation's class counts for it.",
  afterTraining: {
    strengths: [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2],
    offsets(counts, strength) {
      // Nothing was learnt of a class with no sample, so it is favoured no more than the largest.
      const largest = Math.max(...counts, 1);
      return Float32Array.from(counts, (count) => -strength * Math.log(count || largest));
    },
  },
};
