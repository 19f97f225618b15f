import { type Remote, wrap } from 'comlink';

/** Uses a worker for one job and ends it. A worker that dies, or a signal, fails the job instead of leaving it hanging. */
export async function withWorker<Api, Result>(
  worker: Worker,
  job: (api: Remote<Api>) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const failure = new Promise<never>((_, reject) => {
    if (signal?.aborted) reject(signal.reason);
    signal?.addEventListener('abort', () => reject(signal.reason));
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      reject(new Error(event.message || 'A part of the app could not be downloaded.'));
    });
  });
  try {
    return await Promise.race([failure, job(wrap<Api>(worker))]);
  } finally {
    worker.terminate();
  }
}
