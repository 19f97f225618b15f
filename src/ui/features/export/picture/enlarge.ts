/** Puts a panel in its large form, on white paper of a fixed size, for as long as its picture takes. */
import './enlarge.css';
import { flushSync } from 'react-dom';
import { showForExport } from '../../../state/actions';

/** A panel that has not changed for this long has drawn itself at its new size. */
const QUIET_MS = 200;
const TIMEOUT_MS = 8000;
/** Enough for 200 clients. A list of samples may have no end. */
const MOST_STEPS = 5;
/** Three times this still fits a canvas. */
const LONGEST_SIDE = 8000;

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

/** How far the most cut-off part that scrolls reaches past its box. */
function overflowOf(panel: HTMLElement, side: 'Width' | 'Height'): number {
  const scrolls = (part: Element) =>
    /auto|scroll/.test(getComputedStyle(part)[side === 'Width' ? 'overflowX' : 'overflowY']);
  const parts = [...panel.querySelectorAll('div, section, ul, ol')].filter(scrolls);
  return Math.max(0, ...parts.map((part) => part[`scroll${side}`] - part[`client${side}`]));
}

/** Nothing is cut off: a list shows all its pages, and the paper grows instead. */
async function unfold(panel: HTMLElement): Promise<void> {
  for (let step = 0; step < MOST_STEPS; step++) {
    const more = [...panel.querySelectorAll('button')].filter(({ textContent }) =>
      textContent.startsWith('Show more'),
    );
    for (const button of more) flushSync(() => button.click());
    const [across, down] = [overflowOf(panel, 'Width'), overflowOf(panel, 'Height')];
    if (more.length === 0 && across <= 2 && down <= 2) return;
    if (across > 2) panel.style.width = `${Math.min(panel.offsetWidth + across, LONGEST_SIDE)}px`;
    if (down > 2) panel.style.height = `${Math.min(panel.offsetHeight + down, LONGEST_SIDE)}px`;
    await holdStill(panel);
  }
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
    await unfold(panel);
    const taken = take(panel);
    for (const side of ['width', 'height']) panel.style.removeProperty(side);
    return taken;
  } finally {
    root.dataset.theme = theme;
    delete root.dataset.exportedPanel;
    showForExport(undefined);
  }
}
