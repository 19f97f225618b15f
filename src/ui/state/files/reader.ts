/** The page's side of reader.worker.ts. A worker keeps what it has parsed, and ending it is what cancels a reading. */
import type { Remote } from 'comlink';
import { withWorker } from '../../kit/with-worker';
import type { Reader as ReaderApi } from './reader.worker';

type Question<Result> = (api: Remote<ReaderApi>) => Promise<Result>;

/** One worker for one selection of files. */
export class Reader {
  isEnded = false;
  private api?: Remote<ReaderApi>;
  private finish = () => {};
  private readonly life: Promise<unknown>;
  private askers = 0;
  private hasAnswered = false;
  private isRetired = false;

  constructor() {
    const worker = new Worker(new URL('./reader.worker.ts', import.meta.url), {
      type: 'module',
      name: 'reader',
    });
    this.life = withWorker<ReaderApi, void>(worker, (api) => {
      this.api = api;
      return new Promise((finish) => {
        this.finish = finish;
      });
    });
    this.life.catch(() => this.end());
  }

  /** A first reading that nobody waits for any more is cancelled. A later one is short, and worth less than the parsed table. */
  async ask<Result>(question: Question<Result>, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    this.askers++;
    try {
      const result = await new Promise<Result>((resolve, reject) => {
        signal?.addEventListener('abort', () => reject(signal.reason));
        this.life.then(() => reject(new Error('The reading was stopped.')), reject);
        question(this.api as Remote<ReaderApi>).then(resolve, reject);
      });
      this.hasAnswered = true;
      return result;
    } finally {
      if (--this.askers === 0 && (this.isRetired || !this.hasAnswered)) this.end();
    }
  }

  /** Ends once it has answered all that it was asked. */
  retire(): void {
    this.isRetired = true;
    if (this.askers === 0) this.end();
  }

  private end(): void {
    this.isEnded = true;
    this.finish();
  }
}

/** The reader of the files that were used last, so that training does not parse what the preview has. */
let kept: { hash: string; reader: Reader } | undefined;

export function keepReader(hash: string, reader: Reader): void {
  if (kept?.reader !== reader) kept?.reader.retire();
  kept = { hash, reader };
}

export function readerOf(hash: string): Reader {
  const reader = kept?.hash === hash && !kept.reader.isEnded ? kept.reader : new Reader();
  keepReader(hash, reader);
  return reader;
}

export const isKept = (reader: Reader) => kept?.reader === reader;
