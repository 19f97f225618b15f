/** The page's state for pictures that need not follow every frame of a drag. All else reaches it at once. */
import { create } from 'zustand';
import { getState, type State, subscribe } from './store';

const LAG_MS = 200;

export const useThrottledStore = create<State>(getState);

let timer: ReturnType<typeof setTimeout> | undefined;

function catchUp(): void {
  clearTimeout(timer);
  timer = undefined;
  useThrottledStore.setState(getState(), true);
}

subscribe((now, before) => {
  const shown = useThrottledStore.getState();
  const isSameRound =
    now.frame?.federation === shown.frame?.federation && now.frame?.round === shown.frame?.round;
  const isDragged = timer !== undefined || now.experiment.relabel.tau !== before.experiment.relabel.tau;
  if (isSameRound && isDragged) timer ??= setTimeout(catchUp, LAG_MS);
  else catchUp();
});
