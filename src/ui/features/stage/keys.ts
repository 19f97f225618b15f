/** The presenter's keys. Single letters work only in presenter mode, where they are expected. */
import { create } from 'zustand';
import { SLIDER_MAX_TAU } from '../../../experiment/training/stops';
import { clamp } from '../../../math/arrays';
import { nudgeTau } from '../../panels/tau/TauSlider';
import { setView } from '../../state/actions';
import { scrubTo, step, togglePlay } from '../../state/playback';
import { getState } from '../../state/store';
import { doingsNow, FIRST_PUSHED_TAU, goTo, placeOf, remember } from '../../state/story';
import { setFullScreen, stopPresenting, turnSlide } from './present';

export const useKeyList = create(() => ({ isOpen: false }));

export const showKeyList = (isOpen: boolean) => useKeyList.setState({ isOpen });

/** The step on harm has a τ of its own. */
function moveTau(by: number): void {
  if (placeOf(getState()) !== 'cost') nudgeTau(getState().experiment.relabel.tau, by);
  else remember({ pushedTau: clamp((doingsNow().pushedTau ?? FIRST_PUSHED_TAU) + by, 0, SLIDER_MAX_TAU) });
}

export const toggleLoop = () => setView({ present: getState().view.present === 'loop' ? 'on' : 'loop' });

/** Each key by its `event.key` in lower case: how it is printed, and what it does. */
export const SHORTCUTS: { does: string; keys: Record<string, [printed: string, run: () => void]> }[] = [
  { does: 'Play or pause the rounds', keys: { ' ': ['Space', togglePlay] } },
  { does: 'One round back, one on', keys: { ',': [',', () => step(-1)], '.': ['.', () => step(1)] } },
  { does: 'Back to round 0', keys: { r: ['R', () => scrubTo(0)] } },
  { does: 'τ down, up', keys: { arrowleft: ['←', () => moveTau(-1)], arrowright: ['→', () => moveTau(1)] } },
  {
    does: 'A slide back; the answer, or the next slide (a clicker too)',
    keys: { pageup: ['Page Up', () => turnSlide(-1)], pagedown: ['Page Down', () => turnSlide(1)] },
  },
  {
    does: 'To the story, or back to the Lab',
    keys: { t: ['T', () => goTo(placeOf(getState()) === 'lab' ? 'motive' : 'lab')] },
  },
  { does: 'Start or end the self-running loop', keys: { l: ['L', toggleLoop] } },
  { does: 'Full screen', keys: { f: ['F', () => setFullScreen(!document.fullscreenElement)] } },
  { does: 'This list', keys: { '?': ['?', () => showKeyList(true)] } },
  { does: 'Leave presenter mode', keys: { escape: ['Esc', stopPresenting] } },
];

/** Whether the focused control, or something open, has its own use for the key. */
function isTaken(key: string, target: Element): boolean {
  if (document.querySelector('dialog[open], [popover]:popover-open') || target.closest('.settings'))
    return true;
  // After a scene is chosen its list keeps the focus, and the clicker must still work.
  if (['pageup', 'pagedown', 'escape'].includes(key)) return false;
  if (target.matches('textarea, select, input:not([type="range"], [type="radio"], [type="checkbox"])'))
    return true;
  if (key === ' ') return target.matches('button, summary, input:not([type="range"])');
  return key.startsWith('arrow') && target.matches('input');
}

export function onPresenterKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.toLowerCase();
  const run = SHORTCUTS.find(({ keys }) => Object.hasOwn(keys, key))?.keys[key][1];
  if (!run || isTaken(key, event.target as Element)) return;
  event.preventDefault();
  // Only τ and the round move on while a key is held.
  if (!event.repeat || /^(arrow|[,.])/.test(key)) run();
}
