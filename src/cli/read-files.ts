import { createReadStream } from 'node:fs';
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join, resolve, sep } from 'node:path';
import { withoutCommonStart } from '../data/file-names';
import { type InputFile, isClutter } from '../data/files';
import { InputError, isInputError, messageOf } from '../data/input-error';
import { checkCount, checkSize, LIMITS } from '../data/limits';
import {
  checkSelection,
  DEEPEST,
  depthOf,
  type Entry,
  selectInFolder,
  selectPicked,
} from '../data/selection';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
};

interface DiskEntry extends Entry {
  path: string;
}

async function listFolder(root: DiskEntry): Promise<DiskEntry[]> {
  const files: DiskEntry[] = [];
  const folders = [root];
  for (const folder of folders) {
    // A folder below that is closed to us is one more unrelated thing, as a dangling link is.
    const children = await readdir(folder.path).catch((error: unknown) =>
      folder === root ? Promise.reject(error) : [],
    );
    checkCount(
      `The folder ${root.path}`,
      files.length + folders.length + children.length,
      LIMITS.files,
      'files',
    );
    for (const child of children.filter((name) => !isClutter(name))) {
      const path = join(folder.path, child);
      const stats = await stat(path).catch(() => undefined);
      const entry = { path, name: `${folder.name}/${child.normalize('NFC')}`, size: stats?.size ?? 0 };
      const isDeeper = stats?.isDirectory() && depthOf(entry.name) - depthOf(root.name) <= DEEPEST;
      // A link to a folder above would list every file again and again.
      if (isDeeper && !((await realpath(folder.path)) + sep).startsWith((await realpath(path)) + sep))
        folders.push(entry);
      if (stats?.isFile()) files.push(entry);
    }
  }
  return files;
}

/** A pipe has no size to check beforehand. */
async function readEntry({ path, size: known }: DiskEntry): Promise<Uint8Array> {
  if (known > 0) return readFile(path);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(path)) {
    size += chunk.length;
    checkSize(path, size, LIMITS.fileBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** What each path is called: its last part, or as many more as tell all of them apart. One inside another is named from that. */
export function namesOf(paths: string[]): string[] {
  const whole = paths.map((path) => resolve(path));
  const outerOf = (path: string): string | undefined =>
    whole.find((other) => path.startsWith(other + sep) && !outerOf(other));
  const tops = [...new Set(whole.filter((path) => !outerOf(path)))];
  // Never the folder that all of them lie in, so that they are named as when that folder is given.
  const own = withoutCommonStart(
    tops.map((path) => path.split(sep)),
    1,
  );
  for (let parts = 1; ; parts++) {
    const names = own.map((path) => path.slice(-parts).join('/').replace(/^\./, '') || 'data');
    if (new Set(names).size < tops.length && parts <= DEEPEST) continue;
    return whole.map((path) => {
      const top = outerOf(path) ?? path;
      return (names[tops.indexOf(top)] + path.slice(top.length).replaceAll(sep, '/')).normalize('NFC');
    });
  }
}

async function readPaths(paths: string[]): Promise<InputFile[]> {
  const picked: DiskEntry[] = [];
  let inFolders: DiskEntry[] = [];
  for (const [at, name] of namesOf(paths).entries()) {
    const stats = await stat(paths[at]);
    const entry = { path: paths[at], name, size: stats.isFile() ? stats.size : 0 };
    if (stats.isDirectory()) inFolders = inFolders.concat(selectInFolder(paths[at], await listFolder(entry)));
    else picked.push(entry);
  }
  // A file may be given twice, as in --data FOLDER --test FOLDER/held-out.csv.
  const entries = [
    ...new Map([...inFolders, ...selectPicked(picked)].map((entry) => [resolve(entry.path), entry])).values(),
  ];
  checkSelection(entries);
  const files: InputFile[] = [];
  for (const entry of entries)
    files.push({
      name: entry.name,
      bytes: await readEntry(entry),
      notice: entry.notice,
      isExtra: entry.isExtra,
    });
  return files;
}

/** The files at these paths, and the data in those that are folders. */
export async function readInputFiles(...paths: string[]): Promise<InputFile[]> {
  try {
    return await readPaths(paths);
  } catch (error) {
    if (isInputError(error)) throw error;
    const { code = '', path: culprit = paths[0] } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot read ${culprit}: ${CAUSES[code] ?? messageOf(error)}.`);
  }
}
