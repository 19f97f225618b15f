/** Presenter mode is `view.present`: `on`, or `loop` while it runs by itself. */
import { setView, showSettings } from '../../state/actions';
import { getState, type State } from '../../state/store';
import { goTo, hidesAnswer, markAs, placeBeside } from '../../state/story';

export function isPresenting({ view }: Pick<State, 'view'>): boolean {
  return view.present === 'on' || view.present === 'loop';
}

/** The story, its lessons and the Lab become slides. Other pages only get larger type. */
export function showsSlide({ view }: Pick<State, 'view'>): boolean {
  return isPresenting({ view }) && ['lab', 'story'].includes(view.page);
}

/** A browser grants it only to a click or a key, and some never do. The mode works in a window too. */
export function setFullScreen(isWanted: boolean): void {
  if (isWanted) document.documentElement.requestFullscreen?.().catch(() => undefined);
  else if (document.fullscreenElement) void document.exitFullscreen();
}

export function startPresenting(): void {
  setView({ present: 'on', draw: undefined, panel: undefined });
  showSettings(false);
  setFullScreen(true);
  // Left on the button, Space would press it again instead of playing.
  (document.activeElement as HTMLElement | null)?.blur();
}

export function stopPresenting(): void {
  setView({ present: undefined });
  setFullScreen(false);
}

/** As a clicker does: a slide that keeps an answer back shows it before it goes. */
export function turnSlide(by: 1 | -1): void {
  const place = placeBeside(getState(), by);
  if (by === 1 && hidesAnswer()) markAs('revealed');
  else if (place) goTo(place);
}
