/** The page's side of reader.worker.ts. Ending the worker is what cancels a reading. */
import type { Remote } from 'comlink';
import { withWorker } from '../../kit/with-worker';
import type { Reader } from './reader.worker';

type Job<Result> = (reader: Remote<Reader>) => Promise<Result>;
export type AskReader = <Result>(job: Job<Result>) => Promise<Result>;

export function withReader<Result>(job: Job<Result>, signal?: AbortSignal): Promise<Result> {
  const worker = new Worker(new URL('./reader.worker.ts', import.meta.url), {
    type: 'module',
    name: 'reader',
  });
  return withWorker<Reader, Result>(worker, job, signal);
}

/** One worker for many jobs until `signal` aborts, so that a preview does not parse its table at each click. */
export function keepReader(signal: AbortSignal): AskReader {
  let kept: Remote<Reader>;
  const ended = withReader<never>((reader) => {
    kept = reader;
    return new Promise(() => {});
  }, signal);
  ended.catch(() => {});
  return (job) => Promise.race([ended, job(kept)]);
}
