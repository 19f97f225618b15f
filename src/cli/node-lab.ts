/** The lab under Node, with data from the package's own files or from a path. */
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError, Option } from 'commander';
import { unpackAll } from '../data/archives/unpack';
import type { InputFile } from '../data/files';
import { BUNDLED_FILES } from '../data/images/bundled';
import { readKnownSet } from '../data/images/known-sets';
import { InputError } from '../data/input-error';
import { OpenedFiles } from '../data/planning/read-data';
import { Lab, type LoadDataset } from '../experiment/training/lab';
import { type SpawnWorker, WorkerPool } from '../federation/pool';
import { BUNDLED_DATA, WORKER_SCRIPT } from './package-files';
import { readInputFiles } from './read-files';
import { withProgressBar } from './status-line';
import { defaultWorkerCount, MAX_WORKERS, threadSpawner } from './threads';

export function wholeNumber(min: number, max: number) {
  return (text: string): number => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export function workersOption(): Option {
  return new Option('--workers <n>', 'threads to train on; results do not depend on it')
    .argParser(wholeNumber(1, MAX_WORKERS))
    .default(defaultWorkerCount());
}

export function datasetLoader(files?: InputFile[] | OpenedFiles): LoadDataset {
  let opened = files instanceof OpenedFiles ? files : undefined;
  return async ({ data, seed }) => {
    if (data.source === 'fashion-mnist') {
      const paths = BUNDLED_FILES.map((name) => fileURLToPath(new URL(name, BUNDLED_DATA)));
      return readKnownSet(await unpackAll(await readInputFiles(...paths)));
    }
    if (!files) {
      throw new InputError(
        `data.source is ${data.source}: give ${data.file || 'the file or folder'} with --data.`,
      );
    }
    opened ??= new OpenedFiles(await unpackAll(files as InputFile[]));
    const reader = opened;
    const doing = data.source === 'images' ? 'Reading images' : 'Reading the table';
    return withProgressBar(doing, (report) => reader.dataset(data, data.source, seed, report));
  };
}

/** Gives `use` a lab, and shuts its threads down afterwards. */
export async function withLab<Result>(
  {
    workers,
    load = datasetLoader(),
    spawn = threadSpawner(WORKER_SCRIPT),
  }: { workers: number; load?: LoadDataset; spawn?: SpawnWorker },
  use: (lab: Lab) => Promise<Result>,
): Promise<Result> {
  const pool = new WorkerPool(workers, spawn, (cause) => console.error(`A worker was replaced: ${cause}.`));
  try {
    return await use(new Lab(pool, load));
  } finally {
    pool.close();
  }
}

export async function readOneFile(path: string): Promise<Uint8Array> {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`${path} is a folder, not a file.`);
  return (await readInputFiles(path))[0].bytes;
}
