import { differsBeyondTau } from '../../experiment/settings/experiment';
import { useStore } from './store';

/** Whether the frame on screen is still that of earlier settings. A lagging τ alone does not count. */
export function useIsOutdated(): boolean {
  return useStore(
    ({ frame, experiment }) => frame !== undefined && differsBeyondTau(frame.experiment, experiment),
  );
}
