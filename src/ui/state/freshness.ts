/** The one rule for whether what is on screen is current. What is not gets `aria-busy`, which makes it look old. */
import type { Experiment } from '../../experiment/settings/experiment';
import { type State, useStore } from './store';

function keyOf(part: (experiment: Experiment) => unknown) {
  const keys = new WeakMap<Experiment, string>();
  return (experiment: Experiment): string => {
    if (!keys.has(experiment)) keys.set(experiment, JSON.stringify(part(experiment)));
    return keys.get(experiment) as string;
  };
}

export const experimentKey = keyOf((experiment) => experiment);

/** All but the treatment: experiments with one such key share their fork, scores and baseline. */
export const forkKey = keyOf(({ relabel: { round, variant }, remedy: _, ...rest }) => [rest, round, variant]);

/** The round that the round slider shows. It cannot be ahead of training. */
export function roundOnView({ view, frame }: State): number {
  return Math.min(view.round ?? Infinity, frame?.reached ?? 0);
}

/**
 * What a part of the page shows. A `result` is trained, so it waits for every setting. `labels` are worked
 * out at once from the fork's scores, at whatever τ. The `data` is the same in every round.
 */
export type Shows = 'result' | 'labels' | 'data';

export function isCurrent(state: State, shows: Shows = 'result'): boolean {
  const { frame, experiment } = state;
  if (!frame || forkKey(frame.experiment) !== forkKey(experiment)) return false;
  if (shows === 'data') return true;
  if (frame.round !== roundOnView(state)) return false;
  return (
    shows === 'labels' || !frame.fedrela || experimentKey(frame.experiment) === experimentKey(experiment)
  );
}

export function useIsCurrent(shows?: Shows): boolean {
  return useStore((state) => isCurrent(state, shows));
}
