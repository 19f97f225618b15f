/** The list of rules, and one client's chances and labels under any of them. */
import { clamp } from '../math/arrays';
import type { Random } from '../math/random';
import { moveWeight, quota } from './equations';
import { type Draws, drawLabels, type Scores, thresholdsAt } from './reallocator';
import type { Cell, RuleDefinition } from './rule';
import { fedrela } from './rule-fedrela';
import { ownRule } from './rule-formula';
import { noWeight } from './rule-no-weight';
import { noZ } from './rule-no-z';
import { random } from './rule-random';

/** The schema, the link, grids and the page's controls all follow from this list. */
const REGISTERED = {
  fedrela,
  'no-z': noZ,
  'no-weight': noWeight,
  random,
  formula: ownRule,
};

export type Rule = keyof typeof REGISTERED;
export const RULES = Object.keys(REGISTERED) as Rule[];

/** An experiment's `relabel` is one, and so is a treatment. Only the rule `formula` reads the text. */
export interface RuleChoice {
  rule: Rule;
  formula?: string;
}

/** A bare name stands for its rule with the default formula. */
export function ruleOf(choice: Rule | RuleChoice): RuleDefinition {
  const { rule, formula }: RuleChoice = typeof choice === 'string' ? { rule: choice } : choice;
  const entry = REGISTERED[rule];
  return typeof entry === 'function' ? entry(formula) : entry;
}

/** The built-in rules that give the same labels when their formula is typed in. */
export const STARTING_RULES = RULES.map(ruleOf).filter(({ kind, reassign }) => kind !== 'own' && !reassign);

const anyOtherClass: typeof moveWeight = (_, from, to) => (from === to ? 0 : 1);

/** The ϖ that a rule uses. */
export function weigherOf(choice: Rule | RuleChoice): typeof moveWeight {
  return ruleOf(choice).usesWeight ? moveWeight : anyOtherClass;
}

/** How many of a rule's values were no chances as they stood. */
export interface Repairs {
  clamped: number;
  notNumbers: number;
}

/** ρ of single cells. Toward a sample's own class it is 0. */
export function rateLookup(
  scores: Scores,
  tau: number,
  choice: Rule | RuleChoice,
  repairs: Repairs = { clamped: 0, notNumbers: 0 },
): (row: number, target: number) => number {
  const { classes, labels, weights, posteriors, z } = scores;
  const { chance } = ruleOf(choice);
  const thresholds = thresholdsAt(scores, tau);
  const cell: Cell = { q: 0, z: 0, t: 0, w: 0, tau };
  return (row, target) => {
    if (target === labels[row]) return 0;
    cell.q = posteriors[row * classes + target];
    cell.z = z[row * classes + target];
    cell.t = thresholds[target];
    cell.w = moveWeight(weights, labels[row], target);
    const value = chance(cell);
    if (value >= 0 && value <= 1) return value;
    repairs[Number.isNaN(value) ? 'notNumbers' : 'clamped']++;
    return Number.isNaN(value) ? 0 : clamp(value, 0, 1);
  };
}

/** ρ, as [row, class], written into an array of zeros. Under a threshold only the rows above it are visited. */
export function ruleRates(
  choice: Rule | RuleChoice,
  scores: Scores,
  tau: number,
  rates: Float64Array = new Float64Array(scores.z.length),
  repairs?: Repairs,
): Float64Array {
  const { ranking, classes, labels } = scores;
  const rateOf = rateLookup(scores, tau, choice, repairs);
  const ranks = ruleOf(choice).hasThreshold ? quota(tau, labels.length) : labels.length;
  for (let column = 0; column < classes; column++) {
    for (let rank = 0; rank < ranks; rank++) {
      const row = ranking[column * labels.length + rank];
      rates[row * classes + column] = rateOf(row, column);
    }
  }
  return rates;
}

let scratch = new Float64Array();

/** A drag asks for every client's labels in every frame, and allocating their ρ took longer than computing it. */
function zeros(length: number): Float64Array {
  if (scratch.length < length) scratch = new Float64Array(length);
  return scratch.fill(0, 0, length);
}

export function ruleLabels(
  choice: Rule | RuleChoice,
  scores: Scores,
  tau: number,
  draws: Draws,
  chance: Random,
  repairs?: Repairs,
): Uint16Array {
  const drawn = drawLabels(scores, ruleRates(choice, scores, tau, zeros(scores.z.length), repairs), draws);
  return ruleOf(choice).reassign?.(scores, drawn, chance) ?? drawn;
}
