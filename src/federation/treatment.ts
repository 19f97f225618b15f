/** What makes one branch differ from another. Clients are told it; the server never is. */
import { randomStream } from '../math/random';
import { type Scores, seededDraws } from '../relabel/reallocator';
import { type Rule, ruleLabels } from '../relabel/rules';
import type { RemedyName } from './remedies';

export interface Relabelling {
  rule: Rule;
  tau: number;
}

export type Treatment = (
  | { rule: 'none' }
  | Relabelling
  /** New labels by row of the training set, chosen by a person. */
  | { rule: 'by-hand'; labels: Readonly<Record<number, number>> }
  /** Logit adjustment by the true global class counts, which no real client knows. */
  | { rule: 'oracle'; globalCounts: number[] }
) & { remedy?: RemedyName };

export function isRelabelling(treatment: Treatment): treatment is Treatment & Relabelling {
  return 'tau' in treatment;
}

/** The branch that an experiment asks for, or its like at another τ. */
export function treatmentOf(
  { relabel, remedy }: { relabel: Relabelling; remedy: { name: RemedyName | 'none' } },
  tau = relabel.tau,
): Treatment & Relabelling {
  // Saved runs know a branch by its JSON, so the order of these keys stays, and no remedy is no key.
  return { rule: relabel.rule, tau, ...(remedy.name !== 'none' && { remedy: remedy.name }) };
}

/** Clients train on this; the page calls it too, to follow the slider without waiting for them. */
export function newLabels(scores: Scores, sampleIds: Uint32Array, { rule, tau }: Relabelling, seed: number) {
  const control = randomStream(seed, 'control', sampleIds[0] ?? 0);
  return ruleLabels(rule, scores, tau, seededDraws(seed, sampleIds), control);
}
