/** Sets the app up for a step. Whatever a link or the user has chosen is left as it is. */
import { useEffect, useLayoutEffect, useRef } from 'react';
import { selectSample, setView } from '../../state/actions';
import { useIsOutdated } from '../../state/outdated';
import { selectedSample, shownClient } from '../../state/selectors';
import { getState, useStore } from '../../state/store';
import type { Step } from './steps';
import { exampleSample } from './subject';

export function useStepRound(step: Step): void {
  const settings = useStore(({ choices }) => JSON.stringify({ ...choices, 'relabel.tau': undefined }));
  const isAtEnd = useStore(({ view, playing }) => view.round === undefined && !playing);
  const staged = useRef<{ step: Step; settings: string }>(undefined);
  useLayoutEffect(() => {
    const hasArrived = staged.current?.step !== step || staged.current.settings !== settings;
    staged.current = { step, settings };
    if (!isAtEnd || !step.round) return;
    // A user who went on to the last round stays there, and the link must say so: without a round it means the step's.
    const { experiment } = getState();
    setView({ round: hasArrived ? step.round(experiment) : experiment.training.rounds });
  }, [step, settings, isAtEnd]);
}

export function useStepSample(step: Step): void {
  const scores = useStore(({ frame }) => frame?.scores);
  const client = useStore(shownClient);
  const isOutdated = useIsOutdated();
  useLayoutEffect(() => {
    const state = getState();
    if (!('tellOf' in step) || !state.frame || !scores || isOutdated) return;
    if (state.frame.population.clientRows[client].includes(selectedSample(state) ?? -1)) return;
    const sample = exampleSample(state.frame, client);
    if (sample !== undefined) selectSample(sample);
  }, [step, scores, client, isOutdated]);
}

/** Tells tour.css what to point at, and brings it into view. */
export function useSpotlight({ panels, stage }: Step): void {
  const hasPanels = useStore(({ frame }) => frame !== undefined);
  useLayoutEffect(() => {
    const { dataset } = document.body;
    dataset.tourPanels = panels.join(' ');
    if (stage) dataset.tourStage = stage;
    return () => {
      delete dataset.tourPanels;
      delete dataset.tourStage;
    };
  }, [panels, stage]);
  useEffect(() => {
    if (hasPanels)
      document.querySelector(`[data-panel="${panels[0]}"]`)?.scrollIntoView({ block: 'nearest' });
  }, [panels, hasPanels]);
}
