import { forecastSeconds } from '../experiment/engine-choice/forecast';
import type { Experiment } from '../experiment/settings/experiment';
import { describeDuration, describeTimeLeft, ProgressMeter } from '../experiment/training/progress';
import type { Deployment } from '../federation/deployment';
import { plural } from '../text/format';
import { statusLine } from './status-line';

/** Says nothing of a run whose rounds are short, since its progress line soon will. */
export async function announceDuration(deployment: Deployment, experiment: Experiment, rounds: number) {
  const seconds = await forecastSeconds(deployment, experiment, rounds);
  if (seconds === undefined) return;
  const workers = plural(deployment.pool.size, 'worker');
  console.error(
    `Training ${plural(rounds, 'round')} on ${workers} will take about ${describeDuration(seconds)}.`,
  );
}

export function progressLine(total: number) {
  const meter = new ProgressMeter(total);
  const { show, clear } = statusLine(10_000);
  return {
    advance() {
      meter.advance();
      show(() => `${meter.done} of ${meter.total} rounds, ${describeTimeLeft(meter.secondsLeft)}`);
    },
    clear,
  };
}
