import type { OnProgress } from '../data/files';

const BAR_CELLS = 20;

/** Standard error: one line that is rewritten on a terminal, and a line now and then in a log. */
export function statusLine(logIntervalMs: number) {
  const { isTTY } = process.stderr;
  const clearLine = isTTY ? '\r\x1b[K' : '';
  let lastShown = performance.now();
  return {
    show(describe: () => string) {
      if (performance.now() - lastShown < (isTTY ? 200 : logIntervalMs)) return;
      lastShown = performance.now();
      process.stderr.write(isTTY ? clearLine + describe() : `${describe()}\n`);
    },
    clear: () => void process.stderr.write(clearLine),
  };
}

/** Shows a bar for as long as `work` takes. */
export function withProgressBar<Result>(
  doing: string,
  work: (onProgress: OnProgress) => Promise<Result>,
): Promise<Result> {
  const { show, clear } = statusLine(1000);
  const bar = (share: number) => '#'.repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, '-');
  return work((share) => show(() => `${doing} [${bar(share)}] ${Math.floor(100 * share)}%`)).finally(clear);
}
