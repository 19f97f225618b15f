import type { Remote } from 'comlink';
import { withWorker } from '../../kit/with-worker';
import type { timer } from './engines';

/** Tries an engine in a worker of its own, so that a slow or broken GPU holds up no training. */
export function withTimer<Result>(
  job: (remote: Remote<typeof timer>) => Promise<Result>,
  signal?: AbortSignal,
) {
  const worker = new Worker(new URL('./clients.worker.ts', import.meta.url), {
    type: 'module',
    name: 'timing',
  });
  return withWorker(worker, job, signal);
}
