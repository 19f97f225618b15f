import { argmax } from '../../../math/arrays';
import { type Draws, drawLabels, type Scores } from '../../../relabel/reallocator';
import { type Rule, ruleRates } from '../../../relabel/rules';
import { REFERENCE_TAU } from '../../state/labels';

/** One client's re-allocator at one τ, from a run or from a file of posteriors. Rows are numbered within the client. */
export interface Subject {
  scores: Scores;
  draws: Draws;
  tau: number;
  rule: Rule;
  classNames: readonly string[];
  newLabels?: Uint16Array;
  markedRow?: number;
  /** Such as "Sample no. 812". */
  nameOf(row: number): string;
  /** For images. */
  spriteOf?(row: number): CanvasImageSource;
  onHover(row: number | undefined): void;
  onSelect(row: number): void;
}

/** The labels by which defaults are chosen, so that those hold still during a drag. */
export function referenceLabels({
  scores,
  draws,
  rule,
}: Pick<Subject, 'scores' | 'draws' | 'rule'>): Uint16Array {
  return drawLabels(scores, ruleRates(rule, scores, REFERENCE_TAU), draws);
}

export const beliefOf = ({ posteriors, classes }: Scores, row: number, target: number) =>
  posteriors[row * classes + target];

/** The class to open first: the rare one whose new samples the model finds likeliest, or else the busiest. */
export function clearestTarget(scores: Scores, moved: Uint16Array, rare: readonly number[] = []): number {
  const { labels, weights } = scores;
  const merits = weights.map((weight, target) => weight / 2 + (rare.includes(target) ? 0.25 : 0));
  moved.forEach((label, row) => {
    if (label !== labels[row])
      merits[label] += 1 + (rare.includes(label) ? 1e9 * beliefOf(scores, row, label) : 0);
  });
  return argmax(merits);
}
