import { existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import type { Command } from 'commander';
import stubborn from 'stubborn-fs';
import { fingerprint } from '../data/fingerprint';
import { InputError, messageOf } from '../data/input-error';
import { kindOfFiles } from '../data/sources/file-kind';
import { armName } from '../experiment/arm-name';
import { type Cell, cellKey, planRuns, roundsInRuns, runCells } from '../experiment/grid/cells';
import { readGridFile } from '../experiment/grid/grid';
import {
  RESULTS_VERSION,
  readSavedResults,
  type SavedResults,
  writeSavedResults,
} from '../experiment/grid/saved';
import { formatSpread, summarise } from '../experiment/grid/summary';
import { datasetLoader, readOneFile, withLab, workersOption } from './node-lab';
import { progressLine } from './progress-line';
import { readInputFiles } from './read-files';
import { textTable } from './text-table';

interface GridOptions {
  data?: string;
  out?: string;
  workers: number;
  json?: boolean;
}

async function openResults(path: string, dataHash: string): Promise<SavedResults> {
  if (!existsSync(path)) {
    const hardware = `${cpus()[0]?.model.trim() ?? 'unknown processor'}, ${cpus().length} cores, Node ${process.versions.node}`;
    return { version: RESULTS_VERSION, dataHash, hardware, cells: [] };
  }
  const saved = readSavedResults(await readOneFile(path), path);
  if (saved.dataHash === dataHash) return saved;
  throw new InputError(
    `${path} holds results for other data. Give the same --data, or another file with --out.`,
  );
}

/** By way of a second file, so that a kill never leaves half of one. */
function save(path: string, results: SavedResults): void {
  try {
    writeFileSync(`${path}.part`, writeSavedResults(results));
    // On Windows this fails while a virus scanner holds the file.
    stubborn.retry.renameSync({ timeout: 10_000 })(`${path}.part`, path);
  } catch (error) {
    throw new InputError(`Cannot save results to ${path}: ${messageOf(error)}`);
  }
}

function summaryTable(cells: Cell[]): string {
  const lines = summarise(cells).flatMap((arm) =>
    Object.entries(arm.measures).map(([measure, { baseline, branch, gain }]) => [
      `${arm.row}: ${armName(arm)}: ${measure}`,
      String(arm.seeds.length),
      formatSpread(baseline),
      formatSpread(branch),
      formatSpread(gain, { signed: true }),
    ]),
  );
  return textTable([['', 'Seeds', 'Baseline', 'Branch', 'Gain'], ...lines]);
}

async function grid(path: string, { data, out, workers, json }: GridOptions): Promise<void> {
  const bytes = await readOneFile(path);
  const files = data === undefined ? undefined : await readInputFiles(data);
  const rows = readGridFile(bytes, path, files ? { 'data.source': kindOfFiles(files) } : {});
  const resultsPath = out ?? `${path.replace(/\.json$/i, '')}.results.json`;
  const results = await openResults(resultsPath, files ? fingerprint(files) : '');
  save(resultsPath, results);

  const wanted = new Set(planRuns(rows).flatMap(({ arms }) => arms.map(cellKey)));
  const current = () => results.cells.filter((cell) => wanted.has(cellKey(cell)));
  console.error(`${current().length} of ${wanted.size} results are already in ${resultsPath}.`);
  const runs = planRuns(rows, results.cells);
  const progress = progressLine(roundsInRuns(runs));
  await withLab({ workers, load: datasetLoader(files) }, async (lab) => {
    for await (const cell of runCells(lab, runs, 'simd', { onTrained: progress.advance })) {
      results.cells.push(cell);
      save(resultsPath, results);
      progress.clear();
      console.error(
        `Saved ${current().length} of ${wanted.size}: ${cell.row}, seed ${cell.seed}, ${armName(cell)}.`,
      );
    }
  }).finally(progress.clear);
  console.log(json ? JSON.stringify({ ...results, cells: current() }) : summaryTable(current()));
}

export function addGridCommand(program: Command): void {
  program
    .command('grid')
    .description('run a grid of experiments over seeds; run it again to resume')
    .argument('<grid.json>', 'the grid file')
    .option('--data <path>', 'a folder, an archive or a table that replaces the data source')
    .option('--out <file>', 'where results are saved as they end (default: GRID.results.json)')
    .addOption(workersOption())
    .option('--json', 'print the results as JSON')
    .action(grid);
}
