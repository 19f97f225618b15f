/** Keeps the address bar's link and the state the same, in both directions. */
import { shallow } from 'zustand/shallow';
import { messageOf } from '../../data/input-error';
import { readLink, writeLink } from '../../experiment/settings/link';
import { dismiss, notify, openChoices } from './actions';
import { withDrawingRestored, withDrawingThatFits } from './kept-drawing';
import { getState, type State, setState, subscribe } from './store';
import { placeOf, upgradeView } from './story';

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

export function currentLink({ choices, view }: Pick<State, 'choices' | 'view'> = getState()): string {
  return new URL(`#${writeLink({ choices: withDrawingThatFits(choices), view })}`, location.href).href;
}

function dropPending(): void {
  clearTimeout(pending);
  pending = undefined;
}

function read(): void {
  known = location.href;
  dropPending();
  isReading = true;
  try {
    const link = readLink(location.hash);
    const { choices, missing } = withDrawingRestored(link.choices, history.state?.points);
    const problems = [...link.problems, ...missing];
    setState({ playing: false });
    // Whatever follows the view stays at rest when a link changes only the settings.
    const [shown, view] = [getState().view, upgradeView({ choices, view: link.view })];
    openChoices(choices, shallow(shown, view) ? shown : view);
    const named = problems.slice(0, PROBLEMS_NAMED).map(({ message }) => message);
    if (problems.length > PROBLEMS_NAMED) named.push(`And ${problems.length - PROBLEMS_NAMED} more.`);
    if (problems.length > 0)
      notify({ topic: 'link', text: `Part of this link was ignored. ${named.join(' ')}` });
    else dismiss('link');
  } catch (error) {
    notify({ topic: 'link', text: `${messageOf(error)} None of it was applied.` });
  } finally {
    isReading = false;
  }
}

function write(how: 'pushState' | 'replaceState'): void {
  dropPending();
  // If the address has changed under us, its event is on the way, and it wins.
  if (location.href !== known || currentLink() === known) return;
  try {
    // A drawing too large for the link stays with its history entry, for Back and for a reload.
    history[how]({ points: getState().choices['data.points'] }, '', currentLink());
  } catch {
    pending = setTimeout(() => write(how), RETRY_MS);
    return;
  }
  known = location.href;
  if (how === 'replaceState') writtenAt = performance.now();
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

/** Back undoes a change of settings, page, step or open panel, but not every notch of a slider or stroke of a brush. */
function historyStep({ choices, view }: State): string {
  const settings = { ...choices, 'relabel.tau': undefined, 'data.points': undefined };
  return JSON.stringify([settings, view.page, view.panel, placeOf({ view })]);
}

export function followAddress(): void {
  read();
  addEventListener('hashchange', read);
  addEventListener('pagehide', () => pending && write('replaceState'));
  subscribe((now, before) => {
    if (before.busy && !now.busy && pending && !isDragging) replaceAfter(0);
    if (isReading || (now.choices === before.choices && now.view === before.view)) return;
    if (historyStep(now) !== historyStep(before)) write('pushState');
    else if (now.choices['data.points'] !== before.choices['data.points'])
      replaceAfter(0, STROKE_INTERVAL_MS);
    else if (now.view === before.view) replaceForTau(now.busy);
    else replaceAfter(0);
  });
}
