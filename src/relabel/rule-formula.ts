import { evaluatorOf, parseFormula, variablesOf } from './formula';
import type { RuleDefinition } from './rule';
import { fedrela } from './rule-fedrela';

/** Every client asks for the same one in every frame of a drag. */
let latest: RuleDefinition | undefined;

/** @throws FormulaError */
export function ownRule(formula = fedrela.formula): RuleDefinition {
  if (latest?.formula === formula) return latest;
  const tree = parseFormula(formula);
  const uses = variablesOf(tree);
  latest = {
    title: 'Your formula',
    summary: 'The chance of a move is a formula of your own.',
    kind: 'own',
    formula,
    chance: evaluatorOf(tree),
    usesTau: uses.has('t') || uses.has('tau'),
    usesZ: uses.has('z') || uses.has('t'),
    usesWeight: uses.has('w'),
    hasThreshold: false,
  };
  return latest;
}
