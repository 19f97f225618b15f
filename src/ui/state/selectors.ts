/** What several panels derive from the state. */

import type { Experiment } from '../../experiment/settings/experiment';
import { readTreatment } from '../../experiment/settings/treatment-text';
import { rareClasses } from '../../experiment/setup/groups';
import type { Population } from '../../experiment/setup/population';
import { treatmentOf } from '../../federation/treatment';
import { argmax } from '../../math/arrays';
import type { Scores } from '../../relabel/reallocator';
import { ruleOf } from '../../relabel/rules';
import type { Frame, Run } from './frame';
import { forkKey } from './freshness';
import { type Labelling, labellingAt, REFERENCE_TAU } from './labels';
import { type State, useStore } from './store';
import { below } from './view';

/** For panels, which are mounted only once there is a frame. A frame is replaced but never taken away. */
export function useFrame<Part>(select: (frame: Frame) => Part): Part {
  return useStore((state) => select(state.frame as Frame));
}

export function usePopulation(): Population {
  return useFrame((frame) => frame.population);
}

export function useTau(): number {
  return useStore((state) => state.experiment.relabel.tau);
}

/** The settings that labels on screen answer to: those asked for, as soon as the frame has their fork. */
export function liveExperiment({ frame, experiment }: State): Experiment {
  return !frame || forkKey(frame.experiment) === forkKey(experiment) ? experiment : frame.experiment;
}

/** The labels of the treatment asked for, in the round on screen: undefined while that is before the fork. */
export function liveLabelling(state: State): Labelling | undefined {
  const { frame, experiment } = state;
  return frame?.fedrela && labellingAt(frame, treatmentOf(liveExperiment(state), experiment.relabel.tau));
}

const clearestClients = new WeakMap<Map<number, Scores>, number>();

function clearestClient(run: Run): number {
  const { population, scores } = run;
  const known = scores && clearestClients.get(scores);
  if (known !== undefined) return known;
  // Size and other moves only break ties.
  const merits = population.clientRows.map((rows) => 1e-15 * rows.length);
  if (!scores) return argmax(merits);
  const rare = rareClasses(population);
  for (const { client, row, to } of labellingAt(run, REFERENCE_TAU)?.moves ?? []) {
    const { posteriors, classes } = scores.get(client) as Scores;
    merits[client] += 1e-8 + (rare.includes(to) ? posteriors[row * classes + to] : 0);
  }
  clearestClients.set(scores, argmax(merits));
  return argmax(merits);
}

/** Whether a table's own column deals out the rows, so that the number of clients and α play no part. */
export function hasClientColumn({ frame }: State): boolean {
  return frame?.population.dataset.clients !== undefined;
}

/** The client that the user picked, if any. */
export function pickedClient({ frame, view }: State): number | undefined {
  return below(frame?.population.clientRows.length, view.client);
}

/** The client that panels show: until one is picked, the one whose new rare labels the model finds likeliest, in sum. */
export function shownClient(state: State): number {
  return pickedClient(state) ?? (state.frame ? clearestClient(state.frame) : 0);
}

export function selectedSample({ frame, view }: State): number | undefined {
  return below(frame?.population.dataset.train.count, view.sample);
}

/** The sample that panels mark: the one under the pointer, or else the selected one. */
export function markedSample(state: State): number | undefined {
  return state.hovered ?? selectedSample(state);
}

let lastPin: { key: string; treatment: ReturnType<typeof readTreatment> } | undefined;

/** The treatment that is kept to compare against, from the link's `view.pin`. The same object while it is the same. */
export function pinnedTreatment({ view, experiment }: State): ReturnType<typeof readTreatment> {
  if (view.pin === undefined) return undefined;
  // A bare τ, as older links have, takes the rest from the experiment.
  const key = view.pin.includes(';') ? view.pin : `${view.pin} ${JSON.stringify(treatmentOf(experiment, 0))}`;
  if (lastPin?.key !== key) lastPin = { key, treatment: readTreatment(view.pin, experiment) };
  return lastPin.treatment;
}

export function pinnedTau(state: State): number | undefined {
  const pinned = pinnedTreatment(state);
  return pinned && ruleOf(pinned).usesTau ? pinned.tau : undefined;
}
