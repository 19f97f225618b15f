import { forecastSeconds } from '../experiment/forecast';
import { describeDuration, describeTimeLeft, ProgressMeter } from '../experiment/progress';
import type { Experiment } from '../experiment/settings/experiment';
import type { Deployment } from '../federation/deployment';
import { plural } from '../text/format';

/** Says nothing of a run whose rounds are short, since its progress line soon will. */
export async function announceDuration(deployment: Deployment, experiment: Experiment, rounds: number) {
  const seconds = await forecastSeconds(deployment, experiment, rounds);
  if (seconds === undefined) return;
  const workers = plural(deployment.pool.size, 'worker');
  console.error(
    `Training ${plural(rounds, 'round')} on ${workers} will take about ${describeDuration(seconds)}.`,
  );
}

/** Progress on standard error: one line that is rewritten on a terminal, and a line now and then in a log. */
export function progressLine(total: number) {
  const meter = new ProgressMeter(total);
  const { isTTY } = process.stderr;
  const clearLine = isTTY ? '\r\x1b[K' : '';
  let lastShown = performance.now();
  return {
    advance() {
      meter.advance();
      if (performance.now() - lastShown < (isTTY ? 200 : 10_000)) return;
      lastShown = performance.now();
      const text = `${meter.done} of ${meter.total} rounds, ${describeTimeLeft(meter.secondsLeft)}`;
      process.stderr.write(isTTY ? clearLine + text : `${text}\n`);
    },
    clear: () => void process.stderr.write(clearLine),
  };
}
