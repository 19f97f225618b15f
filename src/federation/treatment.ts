/** What makes one branch differ from another. Clients are told it; the server never is. */
import { randomStream } from '../math/random';
import type { Move } from '../relabel/moves';
import { type Scores, seededDraws } from '../relabel/reallocator';
import { type Repairs, type RuleChoice, ruleLabels, ruleOf } from '../relabel/rules';
import type { Goal } from './goal';
import { REMEDIES, type RemedyName } from './remedies';

export interface Relabelling extends RuleChoice {
  tau: number;
  /** Selectors of the moves that are not made. */
  veto?: readonly string[];
}

export type Treatment = (
  | { rule: 'none' }
  | Relabelling
  /** New labels by row of the training set, chosen by a person or read from a file. */
  | { rule: 'by-hand'; labels: Readonly<Record<number, number>> }
  /** Logit adjustment by the true global class counts, which no real client knows. */
  | { rule: 'oracle'; globalCounts: number[] }
) & {
  remedy?: RemedyName;
  /** For a remedy whose strength is chosen. Left out, it is `balanced`. */
  goal?: Goal;
};

export function isRelabelling(treatment: Treatment): treatment is Treatment & Relabelling {
  return 'tau' in treatment;
}

/** The branch that an experiment asks for, or its like at another τ. */
export function treatmentOf(
  { relabel, remedy }: { relabel: Relabelling; remedy: { name: RemedyName | 'none'; goal?: Goal } },
  tau = relabel.tau,
): Treatment & Relabelling {
  const { kind, formula } = ruleOf(relabel);
  // Saved runs know a branch by its JSON, so the order of these keys stays, and what has no effect is no key.
  return {
    rule: relabel.rule,
    tau,
    ...(remedy.name !== 'none' && { remedy: remedy.name }),
    ...(remedy.name !== 'none' &&
      REMEDIES[remedy.name].afterTraining &&
      remedy.goal === 'f1' && { goal: remedy.goal }),
    ...(kind === 'own' && { formula }),
    ...(relabel.veto?.length && { veto: [...new Set(relabel.veto)].sort() }),
  };
}

/** Whether it is sure to train as the baseline does, bit for bit. */
export function changesNothing(treatment: Treatment): boolean {
  if (treatment.remedy && !REMEDIES[treatment.remedy].afterTraining) return false;
  if (!isRelabelling(treatment)) return treatment.rule === 'none';
  return treatment.tau === 0 && ruleOf(treatment).hasThreshold;
}

const curves = new WeakMap<Treatment, string>();

/** Remembered, since a drag asks this of hundreds of branches in every frame. */
function curveOf(treatment: Treatment & Relabelling): string {
  let curve = curves.get(treatment);
  if (curve === undefined) {
    const remedy = { name: treatment.remedy ?? 'none', goal: treatment.goal } as const;
    curve = JSON.stringify(treatmentOf({ relabel: treatment, remedy }, 0));
    curves.set(treatment, curve);
  }
  return curve;
}

/** Whether two treatments are the same but for τ, and so lie on one curve. */
export function differsOnlyInTau(a: Treatment, b: Treatment): boolean {
  return isRelabelling(a) && isRelabelling(b) && curveOf(a) === curveOf(b);
}

/** One client's labels as the rule draws them, before any veto. */
export function newLabels(
  scores: Scores,
  sampleIds: Uint32Array,
  relabelling: Relabelling,
  seed: number,
  repairs?: Repairs,
): Uint16Array {
  const control = randomStream(seed, 'control', sampleIds[0] ?? 0);
  return ruleLabels(relabelling, scores, relabelling.tau, seededDraws(seed, sampleIds), control, repairs);
}

export function labelsByHand(
  labels: Uint16Array,
  sampleIds: Uint32Array,
  given: Readonly<Record<number, number>>,
) {
  return labels.map((label, row) => given[sampleIds[row]] ?? label);
}

/** Gives the samples of forbidden moves their true label back, in `drawn` itself, and lists the moves. */
export function applyVetoes(
  client: number,
  sampleIds: Uint32Array,
  trueLabels: Uint16Array,
  drawn: Uint16Array,
  isForbidden: (move: Move) => boolean,
): { moves: Move[]; vetoed: Move[] } {
  const [moves, vetoed]: Move[][] = [[], []];
  for (let row = 0; row < drawn.length; row++) {
    if (drawn[row] === trueLabels[row]) continue;
    const move = { sample: sampleIds[row], client, row, from: trueLabels[row], to: drawn[row] };
    if (isForbidden(move)) {
      drawn[row] = move.from;
      vetoed.push(move);
    } else moves.push(move);
  }
  return { moves, vetoed };
}
