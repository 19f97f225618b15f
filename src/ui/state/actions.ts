/** Every way in which a user changes the page's state. */

import { shallow } from 'zustand/shallow';
import { changeSetting } from '../../experiment/settings/change';
import type { Choices, Source } from '../../experiment/settings/experiment';
import { differsBeyondTau } from '../../experiment/settings/experiment';
import { type Problem, resolve, withoutDefaults } from '../../experiment/settings/schema';
import { writeTreatment } from '../../experiment/settings/treatment-text';
import { treatmentOf } from '../../federation/treatment';
import { experimentKey, forkKey } from './freshness';
import { ownDrawing } from './kept-drawing';
import { getState, type Notice, type State, setState } from './store';
import { runner } from './use-job';
import { changeView, leaving, type View } from './view';

/** What stays when the data changes. All else goes back to the new data's defaults. */
const KEPT_ACROSS_DATA = /^(seed|engine|(algorithm|remedy)\..*|relabel\.(tau|variant|rule|formula))$/;

function without<Item>(record: Readonly<Record<string, Item>>, drops: (key: string) => boolean) {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !drops(key)));
}

/** Replaces all settings. They must be valid. */
export function openChoices(choices: Choices, view: View = getState().view): void {
  const before = getState();
  const asked = resolve(choices);
  const experiment = experimentKey(asked) === experimentKey(before.experiment) ? before.experiment : asked;
  const isOver = ({ isAboutSettings }: Notice) =>
    isAboutSettings && differsBeyondTau(before.experiment, experiment);
  const notices = before.notices.some(isOver)
    ? before.notices.filter((notice) => !isOver(notice))
    : before.notices;
  setState({ choices: withoutDefaults(choices), view, experiment, notices });
}

/** Ends playing and pointing, which belong to what is being left. */
export function holdStill(): void {
  setState({ playing: false, hovered: undefined });
}

/** Opens another experiment, with nothing in it selected. */
export function openExperiment(choices: Choices, view: Partial<View> = {}): void {
  holdStill();
  openChoices(choices, changeView(leaving('experiment', getState().view), view));
}

export function chooseData(source: Source, extra: Choices = {}): void {
  const kept = without(getState().choices, (path) => !KEPT_ACROSS_DATA.test(path));
  const isOwnDrawing = source === 'drawing' && !('data.points' in extra);
  openExperiment({ ...kept, 'data.source': source, ...(isOwnDrawing && ownDrawing()), ...extra });
}

/** Changes settings on the same data, and keeps as much of the view as still means the same. */
function changeSettings(choices: Choices): void {
  const { experiment: before, view, playing } = getState();
  const after = resolve(choices);
  const isSameFork = forkKey(after) === forkKey(before);
  // Before the fork a new treatment has nothing to show, so the view returns to the last round.
  const firstRound = isSameFork && !playing ? after.relabel.round + 1 : 0;
  const round =
    view.round !== undefined && view.round >= firstRound && view.round < after.training.rounds
      ? view.round
      : undefined;
  const sample = isSameFork ? view.sample : undefined;
  const isKept = round === view.round && sample === view.sample;
  openChoices(choices, isKept ? view : changeView(view, { round, sample }));
}

/** Changes settings as one step, in order; undefined resets one. If a value is not allowed, nothing changes and its problem is returned. */
export function chooseTogether(changes: Readonly<Record<string, unknown>>): Problem | undefined {
  let { choices } = getState();
  const notes: string[] = [];
  for (const [path, value] of Object.entries(changes)) {
    const change = changeSetting(choices, path, value);
    if (change.problem) return change.problem;
    choices = change.choices;
    notes.push(...change.notes);
  }
  if ('data.source' in changes) chooseData(resolve(choices).data.source);
  else changeSettings(choices);
  if (notes.length > 0 && !('data.source' in changes))
    notify({ topic: 'gave way', text: notes.join(' '), isAboutSettings: true });
}

export function choose(path: string, value: unknown): Problem | undefined {
  return chooseTogether({ [path]: value });
}

/** For a control that has no place of its own to show a problem. */
export function chooseOrSay(path: string, value: unknown): void {
  const problem = choose(path, value);
  if (problem) notify({ topic: 'setting', text: problem.message, isAboutSettings: true });
  else dismiss('setting');
}

export function resetSetting(path: string): void {
  choose(path, undefined);
}

export function setTau(tau: number): void {
  changeSettings({ ...getState().choices, 'relabel.tau': tau });
}

/** Undefined puts a key back to its default. */
export function setView(changes: Partial<View>): void {
  setState({ view: changeView(getState().view, changes) });
}

/** Keeps the whole treatment, to compare against. */
export function pin(): void {
  setView({ pin: writeTreatment(treatmentOf(getState().experiment)), against: undefined });
}

export function unpin(): void {
  setView({ pin: undefined, against: undefined });
}

/** Selects a row of the training set, and with it the client that holds it. */
export function selectSample(sample: number): void {
  const client = getState().frame?.population.clientRows.findIndex((rows) => rows.includes(sample)) ?? -1;
  if (client >= 0) setView({ sample, client });
}

export function selectClient(client: number | undefined): void {
  setView({ client, sample: undefined });
}

export function hover(sample: number | undefined): void {
  if (getState().hovered !== sample) setState({ hovered: sample });
}

export function stop(): void {
  setState({ playing: false });
  runner.stop();
}

/** Goes on after Stop or a failure. The view follows training again, unless it waits for a later round. */
export function resume(): void {
  const { view, frame, experiment } = getState();
  const isUnderWay = frame && frame.reached < experiment.training.rounds;
  if (isUnderWay && view.round !== undefined && view.round <= frame.reached) setView({ round: undefined });
  runner.restart('stopped');
  runner.restart('failed');
}

export function showEngine(change: Partial<State['engine']>): void {
  const { engine } = getState();
  if (!shallow(engine, { ...engine, ...change })) setState({ engine: { ...engine, ...change } });
}

/** An experiment never mixes engines by choice, so on another one it starts again. */
export function takeEngineVerdict(): void {
  setState(({ engineVerdicts }) => ({ engineVerdicts: engineVerdicts + 1 }));
}

/** Puts a panel in its large form for as long as its picture takes. */
export function showForExport(exportedPanel: string | undefined): void {
  setState({ exportedPanel });
}

export function notify(notice: Notice): void {
  setState(({ notices }) => ({
    notices: [...notices.filter(({ topic }) => topic !== notice.topic), notice],
  }));
}

export function dismiss(topic: string): void {
  setState(({ notices }) => ({ notices: notices.filter((notice) => notice.topic !== topic) }));
}

export function showSettings(settingsOpen: boolean): void {
  setState({ settingsOpen });
}
