/** The lines of a sample's calculation, under each rule. */
import type { Explanation, Path } from '../../../relabel/explain';
import type { Rule } from '../../../relabel/rules';
import { fixed, probability } from '../../../text/format';
import type { TermName } from '../../kit/glossary';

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

export { score as formatScore, share as formatShare };

const STEPS: Step[] = [
  { key: 'posterior', symbol: 'Q', term: 'Q', meaning: "model's belief", format: share },
  { key: 'mean', symbol: 'μ', term: 'z', meaning: "its label's mean", format: share },
  { key: 'deviation', symbol: 'σ', term: 'z', meaning: 'and deviation', format: share },
  { key: 'z', symbol: 'z', term: 'z', meaning: '(Q − μ) / σ', format: score },
  { key: 'threshold', symbol: 't', term: 't', meaning: 'threshold', format: score },
  { key: 'squashed', symbol: 'tanh', term: 'tanh', meaning: 'of z − t, or 0', format: share },
  { key: 'weight', symbol: 'ϖ', term: 'varpi', meaning: 'is it rarer?', format: share },
  { key: 'rate', symbol: 'ρ', term: 'rho', meaning: 'tanh × ϖ', format: share },
  { key: 'draw', symbol: 'u', term: 'rho', meaning: 'random draw', format: share },
];

const REWORDED: Partial<Record<Rule, Partial<Record<Step['key'], string>>>> = {
  'no-z': { rate: 'Q × ϖ' },
  'no-weight': { weight: 'fixed at 1' },
};
const WITHOUT_Z: Step['key'][] = ['posterior', 'weight', 'rate', 'draw'];

export function stepsOf(rule: Rule): Step[] {
  return STEPS.filter(({ key }) => rule !== 'no-z' || WITHOUT_Z.includes(key)).map((step) => ({
    ...step,
    meaning: REWORDED[rule]?.[step.key] ?? step.meaning,
  }));
}

/** The line at which a class lost the sample. Nothing for a class that won its draw. */
export function stoppingStep({ weight, rate, draw }: Path, rule: Rule): Step['key'] | undefined {
  if (weight === 0) return 'weight';
  if (rate === 0) return rule === 'no-z' ? 'posterior' : 'threshold';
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
