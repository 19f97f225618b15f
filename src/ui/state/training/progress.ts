import type { Lineage } from '../../../experiment/training/lineage';
import { ProgressMeter } from '../../../experiment/training/progress';
import { indices } from '../../../math/arrays';
import { setState } from '../store';

/** Work that ends sooner than this shows no progress, and so nothing flickers. */
const QUIET_MS = 400;
const UPDATE_INTERVAL_MS = 200;

export function roundsMissing(lineage: Lineage, end: number): number {
  return indices(end - lineage.start).filter((round) => !lineage.accuracy[lineage.start + round + 1]).length;
}

/** Shows the progress of so many rounds. Call the result after each. Until the first, a forecast in seconds stands in. */
export function trackRounds(total: number, forecast?: Promise<number | undefined>): (doing: string) => void {
  const meter = new ProgressMeter(total);
  void forecast?.then((secondsLeft) => {
    if (secondsLeft && meter.done === 0) setState({ progress: { doing: 'Training', share: 0, secondsLeft } });
  });
  let nextUpdate = performance.now() + QUIET_MS;
  return (doing) => {
    meter.advance();
    if (performance.now() < nextUpdate) return;
    nextUpdate = performance.now() + UPDATE_INTERVAL_MS;
    setState({ progress: { doing, share: meter.done / Math.max(total, 1), secondsLeft: meter.secondsLeft } });
  };
}
