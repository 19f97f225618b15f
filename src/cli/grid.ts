import { existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import type { Command } from 'commander';
import stubborn from 'stubborn-fs';
import { InputError, messageOf } from '../data/input-error';
import { cellKey, type GridOptions, planRuns, roundsInRuns, runCells } from '../experiment/grid/cells';
import { gridVersion, readGridFile } from '../experiment/grid/grid';
import { regroupOldCells } from '../experiment/grid/regroup';
import {
  RESULTS_VERSION,
  readSavedResults,
  type SavedResults,
  writeSavedResults,
} from '../experiment/grid/saved';
import { armName } from '../experiment/results/arm-name';
import { resolve } from '../experiment/settings/schema';
import { plural } from '../text/format';
import { addDataFlags, type DataFlags, readDataFlags } from './data-flags';
import { gridReport } from './grid-report';
import { readOneFile, withLab, workersOption } from './node-lab';
import { noteLabels, noteSetup } from './notes';
import { announceDuration, progressLine } from './progress-line';
import { printable } from './text-table';

interface GridFlags extends DataFlags {
  out?: string;
  workers: number;
  json?: boolean;
}

async function openResults(path: string, hashes: string[]): Promise<SavedResults> {
  const [dataHash] = hashes;
  if (!existsSync(path)) {
    const hardware = `${cpus()[0]?.model.trim() ?? 'unknown processor'}, ${cpus().length} cores, Node ${process.versions.node}`;
    return { version: RESULTS_VERSION, dataHash, hardware, cells: [] };
  }
  const saved = readSavedResults(await readOneFile(path), path);
  if (hashes.includes(saved.dataHash)) return saved;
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

async function grid(path: string, options: GridFlags): Promise<void> {
  const { out, workers, json } = options;
  const bytes = await readOneFile(path);
  const given = await readDataFlags(options, { version: gridVersion(bytes, path) });
  const rows = readGridFile(bytes, path, given.settings);
  const resultsPath = out ?? `${path.replace(/\.json$/i, '')}.results.json`;
  const results = await openResults(resultsPath, given.fingerprints(resolve(rows[0].choices)));
  save(resultsPath, results);

  const allRuns = planRuns(rows);
  const wanted = new Set(allRuns.flatMap(({ arms }) => arms.map(cellKey)));
  const current = () => results.cells.filter((cell) => wanted.has(cellKey(cell)));
  console.error(`${current().length} of ${wanted.size} results are already in ${resultsPath}.`);
  const runs = planRuns(rows, results.cells);
  const progress = progressLine(roundsInRuns(runs));
  const job: GridOptions = {
    onTrained: progress.advance,
    async onPrepared(run, { population, deployment }) {
      progress.clear();
      noteSetup(run.experiment, population, run.arms[0].row);
      await announceDuration(deployment, run.experiment, roundsInRuns([run]));
    },
    onBranch(cell, experiment, population) {
      progress.clear();
      noteSetup(experiment, population, cell.row);
      if (cell.moves)
        noteLabels({ experiment, population, moves: cell.moves }, `${cell.row}, ${armName(cell)}`);
    },
  };
  await withLab({ workers, load: given.load }, async (lab) => {
    const regrouped = await regroupOldCells(lab, allRuns, results.cells);
    if (regrouped > 0) {
      save(resultsPath, results);
      console.error(
        `Head, medium and tail were corrected in ${plural(regrouped, 'saved result')}, to the 75% and 95% rule.`,
      );
    }
    for await (const cell of runCells(lab, runs, 'simd', job)) {
      results.cells.push(cell);
      save(resultsPath, results);
      progress.clear();
      console.error(
        printable(
          `Saved ${current().length} of ${wanted.size}: ${cell.row}, seed ${cell.seed}, ${armName(cell)}.`,
        ),
      );
    }
  }).finally(progress.clear);
  console.log(json ? JSON.stringify({ ...results, cells: current() }) : gridReport(current()));
}

export function addGridCommand(program: Command): void {
  const command = program
    .command('grid')
    .description('run a grid of experiments over seeds; run it again to resume')
    .argument('<grid.json>', 'the grid file');
  addDataFlags(command)
    .option('--out <file>', 'where results are saved as they end (default: GRID.results.json)')
    .addOption(workersOption())
    .option('--json', 'print the results as JSON')
    .action(grid);
}
