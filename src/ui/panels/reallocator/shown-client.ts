import { argmax } from '../../../math/arrays';
import { type Draws, drawLabels, type Scores } from '../../../relabel/reallocator';
import { ruleRates } from '../../../relabel/rules';
import { REFERENCE_TAU } from '../../state/labels';
import type { AnyRule } from '../live-rule';

/** One client's re-allocator at one τ, from a run or from a file of posteriors. Rows are numbered within the client. */
export interface ShownClient {
  scores: Scores;
  draws: Draws;
  tau: number;
  rule: AnyRule;
  classNames: readonly string[];
  newLabels?: Uint16Array;
  markedRow?: number;
  /** The classes that are rare in the whole federation. */
  rare?: readonly number[];
  /** Such as "client 3". */
  owner?: string;
  /** Such as "Sample no. 812". */
  nameOf(row: number): string;
  onHover(row: number | undefined): void;
  onSelect(row: number): void;
}

/** The labels by which defaults are chosen, so that those hold still during a drag. */
export function referenceLabels({
  scores,
  draws,
  rule,
}: Pick<ShownClient, 'scores' | 'draws' | 'rule'>): Uint16Array {
  return drawLabels(scores, ruleRates(rule, scores, REFERENCE_TAU), draws);
}

const beliefOf = ({ posteriors, classes }: Scores, row: number, target: number) =>
  posteriors[row * classes + target];

/** The class to open first: in the first preferred group that gains a label, the one whose gains the model finds likeliest. */
export function clearestTarget(
  scores: Scores,
  moved: Uint16Array,
  preferred: readonly (readonly number[])[] = [],
): number {
  const gains = scores.counts.map(() => 0);
  moved.forEach((label, row) => {
    if (label !== scores.labels[row])
      gains[label] += Math.max(beliefOf(scores, row, label), Number.MIN_VALUE);
  });
  const all = [...gains.keys()];
  const group = [...preferred, all].find((classes) => classes.some((label) => gains[label] > 0));
  if (group) return group[argmax(group.map((label) => gains[label]))];
  return preferred.flat()[0] ?? argmax(scores.weights);
}
