/** FedReLa beside its ablations and its random control: each is a way to choose new labels. */
import { rowsByLabel } from '../math/arrays';
import { type Random, shuffle } from '../math/random';
import { moveWeight } from './equations';
import { type Draws, drawLabels, ratesAt, type Scores } from './reallocator';

export const RULES = ['fedrela', 'no-z', 'no-weight', 'random'] as const;
export type Rule = (typeof RULES)[number];

/** The ablation without ϖ: any class but the sample's own may take it. */
const anyOtherClass: typeof moveWeight = (_, from, to) => (from === to ? 0 : 1);

/** The ϖ that a rule uses. */
export function weigherOf(rule: Rule): typeof moveWeight {
  return rule === 'no-weight' ? anyOtherClass : moveWeight;
}

/** ρ under a rule. Without z-scores (Table 6) it is Q · ϖ, and τ plays no part. */
export function ruleRates(rule: Rule, scores: Scores, tau: number, spareZeros?: Float64Array): Float64Array {
  if (rule !== 'no-z') return ratesAt(scores, tau, weigherOf(rule), spareZeros);
  const { posteriors, labels, weights, classes } = scores;
  return posteriors.map((q, at) => q * moveWeight(weights, labels[Math.floor(at / classes)], at % classes));
}

/** The same number of moves between the same classes, but on samples picked by chance. */
function scatterMoves({ labels, classes }: Scores, moved: Uint16Array, random: Random): Uint16Array {
  const scattered = labels.slice();
  for (const rows of rowsByLabel(labels, classes)) {
    const targets = rows.map((row) => moved[row]).filter((label) => label !== labels[rows[0]]);
    shuffle(rows, random);
    targets.forEach((label, at) => {
      scattered[rows[at]] = label;
    });
  }
  return scattered;
}

let scratch = new Float64Array();

/** A drag asks for every client's labels in every frame, and allocating their ρ took longer than computing it. */
function zeros(length: number): Float64Array {
  if (scratch.length < length) scratch = new Float64Array(length);
  return scratch.fill(0, 0, length);
}

export function ruleLabels(rule: Rule, scores: Scores, tau: number, draws: Draws, random: Random) {
  const moved = drawLabels(scores, ruleRates(rule, scores, tau, zeros(scores.z.length)), draws);
  return rule === 'random' ? scatterMoves(scores, moved, random) : moved;
}
