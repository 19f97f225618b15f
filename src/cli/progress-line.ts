import { describeTimeLeft, ProgressMeter } from '../experiment/progress';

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
