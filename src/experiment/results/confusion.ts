/** Which class is taken for which. Matrices are [true class, predicted class]. */
import { countLabels } from '../../math/arrays';

export interface Confusion {
  classes: number;
  counts: Uint32Array;
  /** The test samples of each class. */
  totals: number[];
}

export function confusionOf(predicted: Uint16Array, labels: Uint16Array, classes: number): Confusion {
  const counts = new Uint32Array(classes * classes);
  for (let row = 0; row < labels.length; row++) counts[labels[row] * classes + predicted[row]]++;
  return { classes, counts, totals: countLabels(labels, classes) };
}
