/** Which of the dropped or chosen files to read. */
import { groups } from 'd3-array';
import { isClutter, isJson, isJsonTable, wordsIn } from '../../../data/files';
import { InputError } from '../../../data/input-error';
import { checkCount, LIMITS } from '../../../data/limits';
import {
  byName,
  checkSelection,
  DEEPEST,
  depthOf,
  type Entry,
  selectInFolder,
  selectPicked,
} from '../../../data/selection';
import { listed } from '../../../text/format';
import type { Part } from '../../state/files/own-file';

export type Picked = File | FileSystemDirectoryEntry;

export interface Selection {
  experiment?: Part;
  data: Part[];
  /** What the user would call the data: its file or folder. */
  name: string;
}

/** Enough to find LEAF's keys in. */
const START_BYTES = 1_000_000;

const entryOf = (name: string, blob: Blob): Part & Entry => ({
  name: name.normalize('NFC'),
  blob,
  size: blob.size,
});
const topOf = ({ name }: Part) => name.split('/')[0];

/** By content too, since Safari and Android may save an experiment as .json.txt. */
async function isExperiment({ name, blob }: Part): Promise<boolean> {
  if (!/\.(json|txt)$/i.test(name)) return false;
  const start = new Uint8Array(await blob.slice(0, START_BYTES).arrayBuffer());
  const text = new TextDecoder().decode(start);
  const isData = /"(users|user_data|num_samples)"\s*:/.test(text) || isJsonTable(text);
  return !isData && (/\.json$/i.test(name) || isJson(start));
}

/** A lone table with the columns `sample` and `new_label` is for the run on screen, and is no data. */
export async function labelFileAmong([file, ...others]: Picked[]): Promise<File | undefined> {
  if (!(file instanceof File) || others.length > 0 || !/\.(csv|tsv|txt)$/i.test(file.name)) return undefined;
  const names = (await file.slice(0, 1000).text())
    .split(/[\r\n]/)[0]
    .split(/[,;\t]/)
    .map(wordsIn);
  return names.includes('sample') && names.includes('new label') ? file : undefined;
}

/** A folder hands over its entries a hundred at a time. */
async function listFolder(root: FileSystemDirectoryEntry, signal: AbortSignal): Promise<(Part & Entry)[]> {
  const files: (Part & Entry)[] = [];
  const folders = [root];
  for (const folder of folders) {
    const reader = folder.createReader();
    const next = () => new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    for (let batch = await next(); batch.length > 0; batch = await next()) {
      signal.throwIfAborted();
      const visits = batch.map(async (entry) => {
        const name = entry.fullPath.slice(1);
        if (isClutter(entry.name)) return;
        if (entry.isFile)
          files.push(
            entryOf(name, await new Promise((done, fail) => (entry as FileSystemFileEntry).file(done, fail))),
          );
        else if (depthOf(name) <= DEEPEST) folders.push(entry as FileSystemDirectoryEntry);
      });
      await Promise.all(visits);
      checkCount(`The folder ${root.name}`, files.length + folders.length, LIMITS.files, 'files');
    }
  }
  return files;
}

/** Takes what `--data` would, so that fingerprints agree. */
export async function select(picked: Picked[], signal: AbortSignal): Promise<Selection> {
  const listings = picked.map((one) =>
    one instanceof File ? entryOf(one.webkitRelativePath || one.name, one) : listFolder(one, signal),
  );
  const entries = (await Promise.all(listings)).flat().filter(({ name }) => depthOf(name) <= DEEPEST + 1);
  const loose = entries.filter(({ name }) => depthOf(name) === 0);
  const verdicts = await Promise.all(loose.map(isExperiment));
  const [experiment, rival] = loose.filter((_, at) => verdicts[at]);
  if (rival)
    throw new InputError(`${experiment.name} and ${rival.name}: open one experiment file at a time.`);

  const inFolders = groups(
    entries.filter(({ name }) => depthOf(name) > 0),
    topOf,
  ).flatMap(([folder, some]) => selectInFolder(folder, some));
  const data = [...inFolders, ...selectPicked(loose.filter((entry) => entry !== experiment))].sort(byName);
  if (!experiment && data.length === 0) throw new InputError('That folder is empty.');
  if (experiment) checkSelection([experiment]);
  checkSelection(data);
  const name =
    data.length === 1 ? data[0].name.replace(/.*\//, '') : listed([...new Set(data.map(topOf))], 3);
  return { experiment, data, name };
}
