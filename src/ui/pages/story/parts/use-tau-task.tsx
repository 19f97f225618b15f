import { useEffect, useState } from 'react';
import { TauSlider } from '../../../panels/tau/TauSlider';
import { useTau } from '../../../state/selectors';
import { markAs, useIs } from '../../../state/story';
import type { Task } from './Slide';

/** A task done with the τ slider. `noticed` shows once τ has been moved on this step. */
export function useTauTask(ask: string, noticed: string): Task {
  const tau = useTau();
  const [onArrival] = useState(tau);
  const hasMoved = tau !== onArrival;
  useEffect(() => {
    if (hasMoved) markAs('tried');
  }, [hasMoved]);
  return { ask, noticed: useIs('tried') && noticed, controls: <TauSlider plain /> };
}
