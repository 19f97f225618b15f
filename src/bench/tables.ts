/** A CSV the size of the credit-card fraud set, opened and trained on by the command, beside numpy.loadtxt reading it. */
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { randomLcg, randomNormal } from 'd3-random';
import { FORMAT_VERSION } from '../experiment/settings/experiment';
import { indices } from '../math/arrays';
import { compare, comparisonTable } from './compare';
import { figureTable } from './figures';
import { findPytorch, NO_PYTORCH, startScript } from './pytorch';
import LOADTXT from './tables.py?raw';

const ROWS = 284_807;
const ROWS_AT_ONCE = 10_000;
const COMPONENTS = indices(28).map((at) => `V${at + 1}`);
/** Makes the command say how much memory it took at most, in kB. */
const REPORT_PEAK = `data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))`;

/** As that set is written: quoted names, 15 digits, and a quoted label that is 1 in about one row of 580. */
function writeTable(path: string): void {
  const noise = randomNormal.source(randomLcg(0.5))();
  const line = (row: number) => {
    const label = Number(row % 579 === 0);
    const components = COMPONENTS.map(() => (noise() + label).toPrecision(15));
    return `${[Math.floor(0.6 * row), ...components, Math.abs(90 * noise()).toFixed(2), `"${label}"`]}\n`;
  };
  writeFileSync(path, `${['Time', ...COMPONENTS, 'Amount', 'Class'].map((name) => `"${name}"`)}\n`);
  for (let start = 0; start < ROWS; start += ROWS_AT_ONCE)
    appendFileSync(
      path,
      indices(Math.min(ROWS_AT_ONCE, ROWS - start))
        .map((at) => line(start + at))
        .join(''),
    );
}

const PEER = 'numpy.loadtxt, reading only';
const OPENING = { work: 'Read, plan and encode 284,807 × 31 cells', peer: PEER, reach: 1 / 2 };
const TRAINING = { work: 'Read 284,807 × 31 cells, and train two rounds', peer: PEER, reach: 1 / 4 };

export async function compareTables(): Promise<string> {
  const python = findPytorch()?.python;
  if (!python) return comparisonTable([OPENING, TRAINING].map((goal) => ({ ...goal, skipped: NO_PYTORCH })));
  const folder = mkdtempSync(join(tmpdir(), 'fedrela-'));
  const peer = startScript(python, LOADTXT, 1);
  try {
    const [table, experiment] = ['table.csv', 'experiment.json'].map((name) => join(folder, name));
    writeTable(table);
    writeFileSync(experiment, JSON.stringify({ version: FORMAT_VERSION, training: { rounds: 2 } }));
    let peakKb = 0;
    const timed =
      (...args: string[]) =>
      async () => {
        const command = [fileURLToPath(new URL('../node/cli.js', import.meta.url)), ...args, '--data', table];
        const start = performance.now();
        const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, ...command], {
          encoding: 'utf8',
        });
        if (status !== 0) throw new Error(stderr);
        peakKb = Math.max(peakKb, ...(stderr.match(/^\d+$/gm) ?? []).map(Number));
        return performance.now() - start;
      };
    const theirs = () => peer.ask<number>(table);
    const races = [
      await compare(OPENING, timed('plan'), theirs, { turns: 5 }),
      await compare(TRAINING, timed('run', experiment, '--workers', '2'), theirs, { turns: 5 }),
    ];
    const memory = {
      what: 'That table: peak memory',
      value: (1024 * peakKb) / 1e6,
      unit: ' MB',
      atMost: 600,
    };
    return `${comparisonTable(races)}\n\n${figureTable([memory])}`;
  } finally {
    peer.close();
    rmSync(folder, { recursive: true });
  }
}
