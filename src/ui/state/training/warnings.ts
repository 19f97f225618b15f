import { stepWarning } from '../../../data/imbalance';
import { choose, dismiss, notify } from '../actions';
import type { Run } from '../frame';

let shown: string | undefined;

/** Once for each warning, so that one which was dismissed does not come back with every τ. */
export function warnOfImbalance({ population, experiment }: Run): void {
  const text = stepWarning(population.dataset.dataCounts, experiment.imbalance);
  if (text === shown) return;
  shown = text;
  const action = { label: 'Use it as it is', run: () => choose('imbalance.kind', 'none') };
  if (text) notify({ topic: 'imbalance', text, action });
  else dismiss('imbalance');
}
