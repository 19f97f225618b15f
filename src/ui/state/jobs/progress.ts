import { ProgressMeter } from '../../../experiment/training/progress';
import type { Progress } from './runner';

/** Work that ends sooner than this shows no progress, and so nothing flickers. */
const QUIET_MS = 400;
const UPDATE_INTERVAL_MS = 200;

/** Reports a job's progress through so many rounds. Call the result after each. Until the first, a forecast in seconds stands in. */
export function trackRounds(
  report: (progress: Progress) => void,
  total: number,
  forecast?: Promise<number | undefined>,
): (doing: string) => void {
  const meter = new ProgressMeter(total);
  void forecast?.then((secondsLeft) => {
    if (secondsLeft && meter.done === 0) report({ doing: 'Training', share: 0, secondsLeft });
  });
  let nextUpdate = performance.now() + QUIET_MS;
  return (doing) => {
    meter.advance();
    if (performance.now() < nextUpdate) return;
    nextUpdate = performance.now() + UPDATE_INTERVAL_MS;
    report({ doing, share: meter.done / Math.max(total, 1), secondsLeft: meter.secondsLeft });
  };
}
