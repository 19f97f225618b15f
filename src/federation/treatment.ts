/** What makes one branch differ from another. Clients are told it; the server never is. */
import { randomStream } from '../math/random';
import { type Scores, seededDraws } from '../relabel/reallocator';
import { type Rule, ruleLabels } from '../relabel/rules';

export interface Relabelling {
  rule: Rule;
  tau: number;
}

export type Treatment =
  | { rule: 'none' }
  | Relabelling
  /** Logit adjustment by the true global class counts, which no real client knows. */
  | { rule: 'oracle'; globalCounts: number[] };

export function isRelabelling(treatment: Treatment): treatment is Relabelling {
  return treatment.rule !== 'none' && treatment.rule !== 'oracle';
}

/** Clients train on this; the page calls it too, to follow the slider without waiting for them. */
export function newLabels(scores: Scores, sampleIds: Uint32Array, { rule, tau }: Relabelling, seed: number) {
  const control = randomStream(seed, 'control', sampleIds[0] ?? 0);
  return ruleLabels(rule, scores, tau, seededDraws(seed, sampleIds), control);
}
