/** What moves the tour. It is eager and small, so that keys and timers can drive a tour that has yet to load. */
import { clamp } from '../../../math/arrays';
import { setView } from '../../state/actions';
import { getState, type State, setState, viewIndex } from '../../state/store';

export const TOUR_LENGTH = 8;

/** From 1 to TOUR_LENGTH. Undefined while the tour is closed. */
export function tourStep({ view }: Pick<State, 'view'>): number | undefined {
  return viewIndex(view.tour, TOUR_LENGTH + 1) || undefined;
}

/** Shows a step on the Lab page; one out of range shows the nearest. Undefined ends the tour. */
export function showTourStep(step: number | undefined): void {
  if (step === undefined && tourStep(getState()) === undefined) return;
  setState({ playing: false, hovered: undefined });
  // Each step chooses its own round and sample, so those of the step before are dropped.
  const cleared = { round: undefined, client: undefined, sample: undefined };
  if (step === undefined) setView({ ...cleared, tour: undefined });
  else setView({ ...cleared, page: undefined, tour: clamp(step, 1, TOUR_LENGTH) });
}
