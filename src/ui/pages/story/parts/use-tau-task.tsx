import { useState } from 'react';
import { TauSlider } from '../../../panels/tau/TauSlider';
import { useTau } from '../../../state/selectors';
import type { Task } from './Slide';

/** A task done with the τ slider. `noticed` shows once τ is not what it was on arrival. */
export function useTauTask(ask: string, noticed?: string): Task {
  const tau = useTau();
  const [onArrival] = useState(tau);
  return { ask, noticed: tau !== onArrival && noticed, controls: <TauSlider plain /> };
}
