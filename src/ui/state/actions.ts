/** Every way in which a user changes the page's state. */
import type { Choices, Source, Value } from '../../experiment/settings/experiment';
import {
  keepValid,
  type Problem,
  resolve,
  settingsBeside,
  withoutDefaults,
} from '../../experiment/settings/schema';
import { lastDrawing } from './kept-drawing';
import { getState, type Notice, type State, setState } from './store';

/** These point into one experiment's data or rounds, and mean nothing in another's. */
const POINTERS = ['client', 'sample', 'class', 'pair', 'round', 'draw'];

/** What stays when the data changes. All else goes back to the new data's defaults. */
const KEPT_ACROSS_DATA = /^(seed|engine|(algorithm|remedy)\..*|relabel\.(tau|variant|rule))$/;

function without<Item>(record: Readonly<Record<string, Item>>, drops: (key: string) => boolean) {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !drops(key)));
}

/** Replaces all settings. They must be valid. */
export function openChoices(choices: Choices, view: State['view'] = getState().view): void {
  const experiment = resolve(choices);
  const before = getState();
  const isSame = JSON.stringify(experiment) === JSON.stringify(before.experiment);
  setState({ choices: withoutDefaults(choices), view, ...(isSame ? {} : { experiment, busy: true }) });
}

/** Opens another experiment, with nothing in it selected. */
export function openExperiment(choices: Choices, view: State['view'] = {}): void {
  setState({ playing: false, hovered: undefined });
  openChoices(choices, { ...without(getState().view, (key) => POINTERS.includes(key)), ...view });
}

export function chooseData(source: Source, extra: Choices = {}): void {
  const kept = without(getState().choices, (path) => !KEPT_ACROSS_DATA.test(path));
  const drawing: Choices = source === 'drawing' ? { 'data.points': lastDrawing() } : {};
  openExperiment({ ...kept, 'data.source': source, ...drawing, ...extra });
}

/** Changes one setting. A value that is not allowed changes nothing, and its problem is returned. */
export function choose(path: string, value: unknown): Problem | undefined {
  const { choices, view } = getState();
  const others = without(choices, (other) => path === 'algorithm.name' && other.startsWith('algorithm.'));
  const valid = keepValid({ ...others, [path]: value });
  // Another setting that this one rules out, such as a fork past the last round, returns to its default.
  const problem = valid.problems.find((found) => found.path === path);
  if (problem) return problem;
  if (path === 'data.source') chooseData(value as Source);
  else if (path === 'relabel.tau') setTau(value as number);
  else
    openChoices(
      valid.choices,
      without(view, (key) => key === 'sample' || key === 'round'),
    );
}

/** For a control that has no place of its own to show a problem. */
export function chooseOrSay(path: string, value: unknown): void {
  const problem = choose(path, value);
  if (problem) notify({ topic: 'setting', text: problem.message });
  else dismiss('setting');
}

export function resetSetting(path: string): void {
  if (settingsBeside(getState().choices).has(path)) {
    openChoices(keepValid(without<Value>(getState().choices, (other) => other === path)).choices);
  }
}

export function setTau(tau: number): void {
  const { choices, view, experiment } = getState();
  // Before the fork τ has nothing to show, so moving it returns to the last round.
  const isBeforeFork = Number(view.round) <= experiment.relabel.round && !getState().playing;
  openChoices(
    { ...choices, 'relabel.tau': tau },
    isBeforeFork ? without(view, (key) => key === 'round') : view,
  );
}

/** Undefined removes a key. */
export function setView(changes: Record<string, string | number | undefined>): void {
  const kept = without(getState().view, (key) => key in changes);
  const set = Object.entries(changes).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, String(value)]],
  );
  setState({ view: { ...kept, ...Object.fromEntries(set) } });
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
  setState({ stopped: true, playing: false });
}

export function resume(): void {
  setState(({ retries }) => ({ retries: retries + 1, busy: true }));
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
