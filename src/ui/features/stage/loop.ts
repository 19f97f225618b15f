/** The self-running loop for a poster stand. It drives the real app, and gives way to whoever touches it. */
import { create } from 'zustand';
import { setTau, showSettings } from '../../state/actions';
import { pause, togglePlay } from '../../state/playback';
import { getState, type State } from '../../state/store';
import { forgetDoings, hidesAnswer, linkTo, markAs, openLink, ownLink, talkOf } from '../../state/story';
import type { PageLink } from '../../state/view';

export const IDLE_SECONDS = 60;
const LOOK_MS = 3000;
const NOTCH_MS = 700;
const SLIDE_MS = 12_000;
const POLL_MS = 100;
const TAUS = [0, 1, 2, 3, 5, 7, 10, 15, 20, 30];
const TOUCHES = ['pointerdown', 'keydown', 'wheel'] as const;

export const useLoop = create(() => ({ isYielding: false }));

async function wait(ms: number, signal: AbortSignal): Promise<void> {
  await new Promise((wake) => setTimeout(wake, ms));
  signal.throwIfAborted();
}

/** Waits for the result, however long it trains, and then leaves it on screen for a while. */
async function hold(ms: number, signal: AbortSignal): Promise<void> {
  const isMoving = ({ busy, playing }: State) => busy || playing;
  while (isMoving(getState())) await wait(POLL_MS, signal);
  await wait(ms, signal);
}

/** Puts away whatever a visitor left open or did. */
function tidyUp(): void {
  for (const dialog of document.querySelectorAll('dialog')) dialog.close();
  for (const popover of document.querySelectorAll<HTMLElement>(':popover-open')) popover.hidePopover();
  showSettings(false);
  forgetDoings();
}

/** Takes τ through its range, and replays the training. */
async function showLab(lab: PageLink, signal: AbortSignal): Promise<void> {
  await hold(LOOK_MS, signal);
  for (const tau of TAUS) {
    setTau(tau);
    await hold(NOTCH_MS, signal);
  }
  openLink(lab);
  await hold(LOOK_MS, signal);
  togglePlay();
  await hold(LOOK_MS, signal);
}

async function showSlide(signal: AbortSignal): Promise<void> {
  await hold(SLIDE_MS, signal);
  if (!hidesAnswer()) return;
  markAs('revealed');
  await hold(SLIDE_MS, signal);
}

/** Every slide starts from `home`, whatever the one before it or a visitor has changed. */
async function perform(home: PageLink, signal: AbortSignal): Promise<void> {
  for (;;) {
    tidyUp();
    for (const place of talkOf(home.view)) {
      const link = linkTo(place, home);
      openLink(link);
      scrollTo(0, 0);
      await (place === 'lab' ? showLab(link, signal) : showSlide(signal));
    }
  }
}

/** Plays the talk on the experiment that is open now, or on the one that a later link opens. Returns its stop. */
export function startLoop(): () => void {
  let home = ownLink();
  let show = new AbortController();
  let idle: ReturnType<typeof setTimeout> | undefined;

  const interrupt = () => {
    clearTimeout(idle);
    if (!show.signal.aborted) pause();
    show.abort();
  };
  const begin = () => {
    interrupt();
    show = new AbortController();
    const { signal } = show;
    useLoop.setState({ isYielding: false });
    perform(home, signal).catch((error: unknown) => signal.aborted || reportError(error));
  };
  const giveWay = () => {
    interrupt();
    useLoop.setState({ isYielding: true });
    idle = setTimeout(begin, 1000 * IDLE_SECONDS);
  };
  const followLink = () => {
    // A visitor who follows a link, or goes Back, does not change what the stand shows.
    if (useLoop.getState().isYielding || getState().view.present !== 'loop') return;
    home = ownLink();
    begin();
  };

  const listening = new AbortController();
  for (const name of TOUCHES)
    addEventListener(name, giveWay, { capture: true, passive: true, signal: listening.signal });
  addEventListener('hashchange', followLink, { signal: listening.signal });
  begin();
  return () => {
    listening.abort();
    interrupt();
  };
}
