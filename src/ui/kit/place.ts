import { clamp } from '../../math/arrays';

const GAP = 6;

/** Puts a box of fixed position under its anchor, or over it where there is no room, and inside the window. */
export function placeBeside(box: HTMLElement, anchor: Element): void {
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const fitsBelow = bottom + box.offsetHeight + 2 * GAP < clientHeight;
  box.style.left = `${clamp(left, GAP, clientWidth - box.offsetWidth - GAP)}px`;
  box.style.top = `${Math.max(fitsBelow ? bottom + GAP : top - GAP - box.offsetHeight, GAP)}px`;
}
