/** A rule as the app's rule.py reads it. A formula is parsed here, so that Python never sees it as code. */
import { type Formula, parseFormula } from '../relabel/formula';
import { type RuleChoice, ruleOf } from '../relabel/rules';

/** Each operation follows its operands. */
function stepsOf(formula: Formula): (number | string)[] {
  if ('operands' in formula) return [...formula.operands.flatMap(stepsOf), formula.operation];
  return ['number' in formula ? formula.number : formula.variable];
}

/** The method itself has no steps: fedrela.py computes it. */
export function describeRule(choice: RuleChoice) {
  const { title, kind, formula, usesTau, hasThreshold } = ruleOf(choice);
  return { title, usesTau, hasThreshold, steps: kind === 'method' ? null : stepsOf(parseFormula(formula)) };
}
