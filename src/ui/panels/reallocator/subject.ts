import { argmax, indices } from '../../../math/arrays';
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

/** The class to open first: one that is rare in the federation if it takes any label, and of those the busiest. */
export function busiestTarget(
  { labels, weights, classes }: Scores,
  moved: Uint16Array,
  rare: readonly number[] = [],
) {
  const merits = indices(classes).map((target) => weights[target] / 2 + (rare.includes(target) ? 0.25 : 0));
  moved.forEach((label, row) => {
    if (label !== labels[row]) merits[label] += rare.includes(label) ? labels.length : 1;
  });
  return argmax(merits);
}
