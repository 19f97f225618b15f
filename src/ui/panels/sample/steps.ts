/** The lines of a sample's calculation, under each rule. */

import type { Explanation, Path } from '../../../relabel/explain';
import { ruleOf } from '../../../relabel/rules';
import { fixed, probability } from '../../../text/format';
import type { TermName } from '../../kit/glossary';
import type { AnyRule } from '../live-rule';

export interface Step {
  key: Exclude<keyof Path, 'target'>;
  symbol: string;
  /** The entry of the glossary that explains it. */
  term: TermName;
  meaning: string;
  format(value: number): string;
}

/** "Sample 568" could be taken for a count. */
export const nameSample = (sample: number) => `Sample no. ${sample}`;

const DIGITS = 3;
const score = (value: number) => fixed(value, DIGITS);
/** A value that is not 0 never reads as 0. */
const share = (value: number) => {
  if (value === 0) return '0';
  return value >= 0.01 ? fixed(value, DIGITS) : probability(value);
};

/** z divides by σ, which is often tiny, so a check by hand needs five significant digits of Q, μ and σ. */
const exact = (value: number) => {
  if (value === 0) return '0';
  return value >= 1e-3 ? value.toPrecision(5) : value.toExponential(4).replace('-', '−');
};

export { score as formatScore, share as formatShare };

const STEPS: Step[] = [
  { key: 'posterior', symbol: 'Q', term: 'Q', meaning: "model's belief", format: exact },
  { key: 'mean', symbol: 'μ', term: 'z', meaning: "its label's mean", format: exact },
  { key: 'deviation', symbol: 'σ', term: 'z', meaning: 'and deviation', format: exact },
  { key: 'z', symbol: 'z', term: 'z', meaning: '(Q − μ) / σ', format: score },
  { key: 'threshold', symbol: 't', term: 't', meaning: 'threshold', format: score },
  { key: 'squashed', symbol: 'tanh', term: 'tanh', meaning: 'of z − t, or 0', format: share },
  { key: 'weight', symbol: 'ϖ', term: 'varpi', meaning: 'is it rarer?', format: share },
  { key: 'rate', symbol: 'ρ', term: 'rho', meaning: 'tanh × ϖ', format: share },
  { key: 'draw', symbol: 'u', term: 'rho', meaning: 'random draw', format: share },
];

export function stepsOf(rule: AnyRule): Step[] {
  const { usesZ, usesWeight, hasThreshold, kind } = ruleOf(rule);
  const isOwn = kind === 'own';
  const unused = [
    ...(usesZ ? [] : ['mean', 'deviation', 'z', 'threshold']),
    ...(hasThreshold ? [] : ['squashed']),
  ];
  const reworded: Partial<Record<Step['key'], string>> = {
    rate: isOwn ? 'your formula' : `${hasThreshold ? 'tanh' : 'Q'} × ϖ`,
    ...(!usesWeight && { weight: 'fixed at 1' }),
  };
  return STEPS.filter(({ key }) => !unused.includes(key)).map((step) => ({
    ...step,
    meaning: reworded[step.key] ?? step.meaning,
  }));
}

/** The line at which a class lost the sample. Nothing for a class that won its draw. */
export function stoppingStep({ weight, rate, draw }: Path, rule: AnyRule): Step['key'] | undefined {
  const { kind, hasThreshold } = ruleOf(rule);
  if (rate === 0 && kind === 'own') return 'rate';
  if (rate === 0) return weight === 0 ? 'weight' : hasThreshold ? 'threshold' : 'posterior';
  return rate > draw ? undefined : 'draw';
}

/** The decisive class first, then by how near each came, so that those that matter are seen first. */
export function byRelevance({ paths, decisive }: Explanation): Path[] {
  const others = paths
    .filter((path) => path !== decisive)
    .sort(
      (a, b) =>
        b.rate - a.rate ||
        Math.sign(b.weight) - Math.sign(a.weight) ||
        b.z - b.threshold - (a.z - a.threshold),
    );
  return [decisive, ...others];
}
