/** The workers and checkpoints that the page's jobs share. */
import type { Lab } from '../../../experiment/training/lab';

let labs: { page: Lab; aside: Lab };

export function setPageLab(page: Lab): void {
  labs = { page, aside: page.aside() };
}

export const pageLab = () => labs.page;

/** For federations that are not on screen: the same workers, with caches that push nothing of the page's out. */
export const asideLab = () => labs.aside;
