import { useSyncExternalStore } from 'react';

const coarse = matchMedia('(pointer: coarse)');

function subscribe(onChange: () => void): () => void {
  coarse.addEventListener('change', onChange);
  return () => coarse.removeEventListener('change', onChange);
}

/** Whether instructions should speak of a finger. */
export const useIsTouch = () => useSyncExternalStore(subscribe, () => coarse.matches);
