import { weigherOf } from '../../../relabel/rules';
import type { ShownClient } from './shown-client';

/** The counts that sentences about one column may use. `cut` is its threshold. */
export function columnFacts({ scores, rule, newLabels }: ShownClient, target: number, cut: number) {
  const { labels, classes, posteriors, z, weights } = scores;
  const facts = {
    /** Rows with another label, and of those the ones whose Q is under a tenth. */
    others: labels.length - scores.counts[target],
    disbelieved: 0,
    /** Rows above the threshold, and of those the ones whose ϖ is not 0. */
    passed: 0,
    open: 0,
    taken: 0,
    takenElsewhere: 0,
  };
  labels.forEach((label, row) => {
    const at = row * classes + target;
    if (label !== target && posteriors[at] < 0.1) facts.disbelieved++;
    if (z[at] > cut) facts.passed++;
    if (z[at] > cut && weigherOf(rule)(weights, label, target) > 0) facts.open++;
    if (newLabels && newLabels[row] !== label)
      facts[newLabels[row] === target ? 'taken' : 'takenElsewhere']++;
  });
  return facts;
}
