/** Shared by the workers that download and read data. */
import { transfer } from 'comlink';
import type { Dataset } from '../../../data/dataset';

/** Passes on a share only when it has grown by a hundredth, since each report redraws the page. */
export function inSteps(report: (share: number) => void): (share: number) => void {
  let last = -1;
  return (share) => {
    if (share - last < 0.01) return;
    last = share;
    report(Math.min(share, 1));
  };
}

/** Marks a data set's samples to be moved to the page, not copied. */
export function handOver(dataset: Dataset): Dataset {
  return transfer(dataset, [...new Set([dataset.train.values.buffer, dataset.test.values.buffer])]);
}
