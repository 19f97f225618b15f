/** Which of the dropped or chosen files to read. Goes by names and sizes alone. */
import { hasImageSetName, hasTableName, isClutter } from '../../../data/files';
import { InputError } from '../../../data/input-error';
import { checkCount, checkSize, LIMITS } from '../../../data/limits';
import { type Part, sizeOf } from '../../state/files/own-file';

export type Picked = File | FileSystemDirectoryEntry;

export interface Selection {
  experiment?: Part;
  data: Part[];
}

/** A file counts if it lies in the chosen folder or up to two folders below, as for `--data`. */
const DEEPEST = 3;

const depthOf = (path: string) => path.split('/').length - 1;
const isSkipped = (path: string) => isClutter(path) || /(^|\/)node_modules(\/|$)/.test(path);
const isExperiment = ({ name }: Part) => depthOf(name) === 0 && /\.json$/i.test(name);

/** A folder hands over its entries a hundred at a time. */
async function* entriesOf(folder: FileSystemDirectoryEntry): AsyncGenerator<FileSystemEntry> {
  const reader = folder.createReader();
  const next = () => new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
  for (let batch = await next(); batch.length > 0; batch = await next()) yield* batch;
}

async function* dataIn(folder: FileSystemDirectoryEntry, signal: AbortSignal): AsyncGenerator<Part> {
  for await (const entry of entriesOf(folder)) {
    signal.throwIfAborted();
    const name = entry.fullPath.slice(1);
    if (isSkipped(name)) continue;
    if (entry.isDirectory) {
      if (depthOf(name) < DEEPEST) yield* dataIn(entry as FileSystemDirectoryEntry, signal);
    } else if (hasImageSetName(name) || hasTableName(name)) {
      yield {
        name,
        blob: await new Promise((done, fail) => (entry as FileSystemFileEntry).file(done, fail)),
      };
    }
  }
}

/** The image set nearest to the top, or else the nearest tables: what `--data` takes, so fingerprints agree. */
function nearestData(parts: Part[]): Part[] | undefined {
  for (const fits of [hasImageSetName, hasTableName]) {
    for (let depth = 0; depth <= DEEPEST; depth++) {
      const found = parts.filter(({ name }) => depthOf(name) === depth && fits(name) && !isSkipped(name));
      if (found.length > 0) return found;
    }
  }
}

function checkLimits(parts: Part[]): void {
  const [{ name }] = parts;
  const isOne = parts.length === 1;
  checkCount('The selection', parts.length, LIMITS.files, 'files');
  const limit = isOne && hasTableName(name) ? LIMITS.tableBytes : LIMITS.fileBytes;
  checkSize(isOne ? name : 'The selection', sizeOf(parts), limit);
}

export async function select(picked: Picked[], signal: AbortSignal): Promise<Selection> {
  const parts: Part[] = [];
  for (const one of picked) {
    if (one instanceof File) parts.push({ name: one.webkitRelativePath || one.name, blob: one });
    else for await (const part of dataIn(one, signal)) parts.push(part);
  }
  const [experiment, rival] = parts.filter(isExperiment);
  if (rival)
    throw new InputError(`${experiment.name} and ${rival.name}: open one experiment file at a time.`);
  const others = parts.filter((part) => part !== experiment);
  // A file given by itself may have any name: its content tells what it is.
  const data = nearestData(others) ?? others.filter(({ name }) => depthOf(name) === 0);
  if (!experiment && data.length === 0) {
    throw new InputError('Found no IDX files, CIFAR files or table there, nor up to two folders deeper.');
  }
  if (experiment) checkLimits([experiment]);
  if (data.length > 0) checkLimits(data);
  return { experiment, data: data.sort((a, b) => (a.name < b.name ? -1 : 1)) };
}
