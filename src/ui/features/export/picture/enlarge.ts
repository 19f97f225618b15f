/** Puts a panel in its large form, on white paper of a fixed size, for as long as its picture takes. */
import './enlarge.css';
import { flushSync } from 'react-dom';
import { showForExport } from '../../../state/actions';

/** A panel that has not changed for this long has drawn itself at its new size. */
const QUIET_MS = 200;
const TIMEOUT_MS = 8000;

const pause = (ms: number) => new Promise((resume) => setTimeout(resume, ms));
const nextFrame = () => new Promise(requestAnimationFrame);

async function holdStill(panel: HTMLElement): Promise<void> {
  const deadline = performance.now() + TIMEOUT_MS;
  let before: string;
  do {
    before = panel.innerHTML;
    await Promise.all([pause(QUIET_MS), nextFrame().then(nextFrame)]);
  } while (
    (panel.innerHTML !== before || panel.querySelector('[aria-busy="true"]')) &&
    performance.now() < deadline
  );
}

export async function whileEnlarged<Result>(
  name: string,
  take: (panel: HTMLElement) => Result,
): Promise<Result> {
  const root = document.documentElement;
  const { theme } = root.dataset;
  root.style.setProperty('--backdrop', getComputedStyle(root).backgroundColor);
  Object.assign(root.dataset, { theme: 'light', exportedPanel: '' });
  try {
    flushSync(() => showForExport(name));
    const panel = document.querySelector<HTMLElement>('.panel-window > .panel');
    if (!panel) throw new Error('the panel is no longer on the page.');
    await holdStill(panel);
    // A long table is not cut off: its paper grows instead.
    const { scrollHeight = 0, clientHeight = 0 } = panel.querySelector('[data-magnified]') ?? {};
    if (scrollHeight > clientHeight + 2) {
      panel.style.height = `${panel.offsetHeight + scrollHeight - clientHeight}px`;
      await holdStill(panel);
    }
    const taken = take(panel);
    panel.style.removeProperty('height');
    return taken;
  } finally {
    root.dataset.theme = theme;
    delete root.dataset.exportedPanel;
    showForExport(undefined);
  }
}
