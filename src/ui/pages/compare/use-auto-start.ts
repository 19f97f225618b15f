import { useEffect } from 'react';
import { differsBeyondTau } from '../../../experiment/settings/experiment';
import { branchCost } from '../../../experiment/training/stops';
import { type State, useStore } from '../../state/store';
import { runComparison, stopComparison, useComparison } from './comparison';
import type { Request } from './request';

/** In multiply-adds of the forward pass: under a minute of a laptop. */
const QUICK_COMPARISON = 2e10;
/** Lets a run of ticks, or a slider, come to rest first. */
const REST_MS = 300;

/** Undefined until the Lab has set up these settings, and so knows the data's size. */
function roundCost({ frame, experiment }: State): number | undefined {
  if (!frame || differsBeyondTau(frame.experiment, experiment)) return undefined;
  if (frame.federation.deployment.engine !== 'simd') return Infinity;
  return branchCost(frame.federation, experiment) / (experiment.training.rounds - experiment.relabel.round);
}

/** What the work and the failures in the store are of. They outlast the page. */
let lastAsked = '';

/**
 * Starts a quick comparison, and pauses it when the page is left. One that the user started goes on until
 * something else is asked for. Gives whether this one waits for the user.
 */
export function useAutoStart({ rows, keys, rounds }: Request): boolean {
  const cost = useStore(roundCost);
  const isLoaded = useComparison((state) => state.isLoaded);
  const isQuick = cost !== undefined && cost * rounds < QUICK_COMPARISON;
  useEffect(() => {
    const asked = [...keys].join();
    if (asked === lastAsked) return;
    lastAsked = asked;
    stopComparison();
    useComparison.setState({ failures: [] });
  }, [keys]);
  useEffect(() => {
    if (!isQuick || !isLoaded) return;
    const timer = setTimeout(() => runComparison(rows), REST_MS);
    return () => {
      clearTimeout(timer);
      stopComparison();
    };
  }, [rows, isQuick, isLoaded]);
  return cost !== undefined && !isQuick;
}
