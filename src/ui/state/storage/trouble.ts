import { notify } from '../actions';

const CONSEQUENCE = 'Everything still works, but new files, drawings and training will not outlast a reload.';

/** By the name of the DOMException. */
const CAUSES: Record<string, string> = {
  QuotaExceededError: 'This browser’s storage is full. To make room, forget a file under “Open…”.',
  VersionError:
    'This browser’s storage belongs to a newer version of FedReLa Lab, and is left untouched. Open the newer version to use it.',
  TimeoutError: 'This browser’s storage does not answer.',
};
const REFUSED = 'This browser refuses to store data for this page.';

const told = new Set<string>();

/** Tells the user of each kind of trouble once. */
export function reportTrouble(error: unknown): void {
  const cause = (error instanceof Error && CAUSES[error.name]) || REFUSED;
  if (told.has(cause)) return;
  told.add(cause);
  notify({ topic: 'storage', text: `${cause} ${CONSEQUENCE}` });
}
