/** Puts the harness's workers where a test can call them. */
import { wrap } from 'comlink';

globalThis.workers = {
  engines: wrap(new Worker(new URL('./engines.worker.ts', import.meta.url), { type: 'module' })),
  // Apart, so that its use of tfjs cannot keep in the bundle what the engine would have lost.
  fit: wrap(new Worker(new URL('./fit.worker.ts', import.meta.url), { type: 'module' })),
};
