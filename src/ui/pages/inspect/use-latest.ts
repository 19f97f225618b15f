import { useEffect, useMemo, useState } from 'react';
import { messageOf } from '../../../data/input-error';

export interface Latest<Result> {
  /** Of this request or, until that is done, of an earlier one in the same scope. */
  result?: Result;
  isPending: boolean;
  failure?: string;
}

export type Request<Result> = (signal: AbortSignal) => Promise<Result>;

interface Answer<Result> {
  queue: object;
  request: Request<Result>;
  result?: Result;
  failure?: string;
}

/**
 * Answers a memoised request, one at a time and always the latest, so that a drag neither starves the
 * screen nor piles up work. A new `scope` cancels the work and forgets its results.
 */
export function useLatest<Result>(request: Request<Result> | undefined, scope: string): Latest<Result> {
  const [answer, setAnswer] = useState<Answer<Result>>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: each scope has a queue of its own
  const queue = useMemo(() => ({ controller: new AbortController(), last: Promise.resolve() }), [scope]);

  useEffect(() => {
    queue.controller = new AbortController();
    return () => queue.controller.abort();
  }, [queue]);

  useEffect(() => {
    if (!request) return;
    const { signal } = queue.controller;
    let isWanted = true;
    queue.last = queue.last.then(async () => {
      if (!isWanted) return;
      const outcome = await request(signal).then(
        (result) => ({ result }),
        (error: unknown) => ({ failure: messageOf(error) }),
      );
      if (!signal.aborted) setAnswer({ queue, request, ...outcome });
    });
    return () => {
      isWanted = false;
    };
  }, [request, queue]);

  const own = request && answer?.queue === queue ? answer : undefined;
  return { result: own?.result, failure: own?.failure, isPending: own?.request !== request };
}
