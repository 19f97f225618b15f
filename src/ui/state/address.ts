/** Keeps the address bar's link and the state the same, in both directions. */

import { shallow } from 'zustand/shallow';
import { messageOf } from '../../data/input-error';
import type { Choices } from '../../experiment/settings/experiment';
import { readLink, writeLink } from '../../experiment/settings/link';
import { dismiss, holdStill, notify, openChoices } from './actions';
import { withDrawingRestored, withDrawingThatFits } from './kept-drawing';
import { getState, type State, subscribe } from './store';
import { upgradeView } from './story';
import { isHistoryStep, type PageLink, readView, writeView } from './view';

/** Safari refuses more than a hundred history changes in ten seconds, and older ones in thirty. */
const WRITE_INTERVAL_MS = 350;
/** A stroke waits less, or a quick reload would lose it. */
const STROKE_INTERVAL_MS = 120;
const RETRY_MS = 2000;
const PROBLEMS_NAMED = 5;

/** The address as last read or written. */
let known = '';
let isReading = false;
let writtenAt = -Infinity;
let movedAt = -Infinity;
let isDragging = false;
let pending: ReturnType<typeof setTimeout> | undefined;

/**
 * Strokes are no steps in history, so all entries made on one drawing share its latest dots. An entry names
 * its drawing, and also holds the dots of its time, for a reload when they are too many for the link.
 */
let drawing = Math.random();
const latestDots = new Map<number, Choices[string]>();

export function currentLink({ choices, view }: PageLink = getState()): string {
  const link = writeLink({ choices: withDrawingThatFits(choices), view: writeView(view) });
  return new URL(`#${link}`, location.href).href;
}

function dropPending(): void {
  clearTimeout(pending);
  pending = undefined;
}

/** False if the browser refuses. */
function setEntry(how: 'pushState' | 'replaceState', link: string): boolean {
  try {
    history[how]({ drawing, points: getState().choices['data.points'] }, '', link);
  } catch {
    return false;
  }
  known = location.href;
  return true;
}

function read(): void {
  known = location.href;
  dropPending();
  isReading = true;
  try {
    const link = readLink(location.hash);
    const { choices: stated, missing } = withDrawingRestored(link.choices, history.state?.points);
    drawing = history.state?.drawing ?? Math.random();
    const dots = stated['data.source'] === 'drawing' ? latestDots.get(drawing) : undefined;
    const choices = dots === undefined ? stated : { ...stated, 'data.points': dots };
    const problems = [...link.problems, ...missing];
    holdStill();
    // Whatever follows the view stays at rest when a link changes only the settings.
    const [shown, view] = [getState().view, readView(upgradeView({ choices, view: link.view }))];
    openChoices(choices, shallow(writeView(shown), writeView(view)) ? shown : view);
    if (choices['data.source'] === 'drawing') {
      latestDots.set(drawing, choices['data.points'] ?? '');
      const isBehind = dots !== undefined && dots !== (stated['data.points'] ?? '');
      setEntry('replaceState', isBehind ? currentLink() : known);
    }
    const named = problems.slice(0, PROBLEMS_NAMED).map(({ message }) => message);
    if (problems.length > PROBLEMS_NAMED) named.push(`And ${problems.length - PROBLEMS_NAMED} more.`);
    if (problems.length > 0)
      notify({
        topic: 'link',
        text: `Part of this link was ignored. ${named.join(' ')}`,
        isAboutSettings: true,
      });
    else dismiss('link');
  } catch (error) {
    notify({ topic: 'link', text: `${messageOf(error)} None of it was applied.`, isAboutSettings: true });
  } finally {
    isReading = false;
  }
}

function write(how: 'pushState' | 'replaceState'): void {
  dropPending();
  // If the address has changed under us, its event is on the way, and it wins.
  if (location.href !== known || currentLink() === known) return;
  if (!setEntry(how, currentLink())) pending = setTimeout(() => write(how), RETRY_MS);
  else if (how === 'replaceState') writtenAt = performance.now();
}

function replaceAfter(delayMs: number, intervalMs = WRITE_INTERVAL_MS): void {
  const wait = Math.max(delayMs, writtenAt + intervalMs - performance.now());
  if (wait <= 0) write('replaceState');
  else pending ??= setTimeout(() => write('replaceState'), wait);
}

/** The browser's work on a new address would slow the retraining, so that goes first, and a drag waits for its end. */
function replaceForTau(isBusy: boolean): void {
  isDragging = performance.now() - movedAt < WRITE_INTERVAL_MS;
  movedAt = performance.now();
  dropPending();
  replaceAfter(isDragging || isBusy ? WRITE_INTERVAL_MS : 0);
}

/** Back undoes a change of settings, but not every notch of the τ slider or stroke of a brush. */
function isStep(from: State, to: State): boolean {
  const settings = ({ choices }: State) =>
    JSON.stringify({ ...choices, 'relabel.tau': undefined, 'data.points': undefined });
  return settings(from) !== settings(to) || isHistoryStep(from.view, to.view);
}

export function followAddress(): void {
  read();
  addEventListener('hashchange', read);
  addEventListener('pagehide', () => pending && write('replaceState'));
  subscribe((now, before) => {
    if (before.busy && !now.busy && pending && !isDragging) replaceAfter(0);
    if (isReading || (now.choices === before.choices && now.view === before.view)) return;
    const [isNewEntry, dots] = [isStep(before, now), now.choices['data.points']];
    const hasOtherDots = dots !== before.choices['data.points'];
    if (isNewEntry && hasOtherDots) drawing = Math.random();
    if (now.experiment.data.source === 'drawing') latestDots.set(drawing, dots ?? '');
    if (isNewEntry) write('pushState');
    else if (hasOtherDots) replaceAfter(0, STROKE_INTERVAL_MS);
    else if (now.view === before.view) replaceForTau(getState().busy);
    else replaceAfter(0);
  });
}
