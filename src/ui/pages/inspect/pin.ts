import { MAX_TAU } from '../../../experiment/settings/table';
import type { State } from '../../state/store';

/** The τ of the pinned branch, from the link's `view.pin`. Without z-scores there is only one branch. */
export function pinnedTau({ view, experiment }: State): number | undefined {
  const tau = view.pin?.trim() ? Number(view.pin) : Number.NaN;
  return tau >= 0 && tau <= MAX_TAU && experiment.relabel.rule !== 'no-z' ? tau : undefined;
}
