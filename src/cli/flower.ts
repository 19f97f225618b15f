import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError, messageOf } from '../data/input-error';
import { flowerApp } from '../flower/files';
import { REALLOCATOR } from '../flower/reallocator-file';
import { refusalOf } from '../flower/support';
import { addDataFlags, type DataFlags } from './data-flags';
import { withLab } from './node-lab';
import { openExperiment, prepareFederation } from './open-experiment';
import { printable } from './text-table';

export function writeFolder(folder: string, files: Record<string, Uint8Array>): void {
  try {
    for (const [path, bytes] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), bytes);
    }
  } catch (error) {
    throw new InputError(`${folder} cannot be written: ${messageOf(error)}`);
  }
}

function writeReallocator(folder: string): void {
  const file = join(folder, REALLOCATOR.name);
  if (existsSync(file)) throw new InputError(`${file} is there already, and is not overwritten.`);
  writeFolder(folder, { [REALLOCATOR.name]: Buffer.from(REALLOCATOR.text) });
  console.log(printable(`Wrote ${file}. It needs only NumPy, and its first lines say how to call it.`));
}

async function flower(
  path: string | undefined,
  { out, reallocatorOnly, ...flags }: DataFlags & { out: string; reallocatorOnly?: boolean },
): Promise<void> {
  if (reallocatorOnly) {
    if (path !== undefined || Object.keys(flags).length > 0)
      throw new InputError(
        `--reallocator-only takes no experiment and no data: ${REALLOCATOR.name} is the same for all.`,
      );
    return writeReallocator(out);
  }
  if (out === '' || (existsSync(out) && !(statSync(out).isDirectory() && readdirSync(out).length === 0)))
    throw new InputError(
      `--out must name a new or empty folder, so that nothing is overwritten. "${out}" is neither.`,
    );
  const { experiment, load } = await openExperiment(path, flags);
  const refusal = refusalOf(experiment);
  if (refusal) throw new InputError(refusal);

  await withLab({ workers: 1, load }, async (lab) => {
    writeFolder(out, await flowerApp(await prepareFederation(lab, experiment), experiment));
  });
  console.log(printable(`Wrote a Flower app to ${out}. Its README.md says how to run it.`));
}

export function addFlowerCommand(program: Command): void {
  const command = program
    .command('flower')
    .description('write an experiment as a Flower app, to run with PyTorch on one machine or several')
    .argument('[experiment.json]', 'the settings; without it, the default scene')
    .requiredOption('--out <folder>', 'a new or empty folder to write the app into')
    .option('--reallocator-only', 'write fedrela.py alone, into any folder that does not have it yet');
  addDataFlags(command).action(flower);
}
