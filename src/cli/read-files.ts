import { createReadStream } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { hasImageSetName, hasTableName, type InputFile, isClutter } from '../data/files';
import { InputError, isInputError, messageOf } from '../data/input-error';
import { checkCount, checkSize, LIMITS } from '../data/limits';
import { sum } from '../math/arrays';

/** Deep enough for torchvision's data/FashionMNIST/raw. */
const MAX_DEPTH = 2;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
};

interface Entry {
  name: string;
  size: number;
}

/** The data files nearest to `root`: an image set if there is one, else tables. */
async function findData(root: string): Promise<Entry[]> {
  let folders = [''];
  let tables: Entry[] = [];
  for (let depth = 0; depth <= MAX_DEPTH; depth++) {
    const files: Entry[] = [];
    const deeper: string[] = [];
    for (const folder of folders) {
      for (const child of (await readdir(join(root, folder))).sort()) {
        if (isClutter(child) || child === 'node_modules') continue;
        const name = folder + child;
        // A dangling link is one more unrelated file.
        const stats = await stat(join(root, name)).catch(() => undefined);
        if (stats?.isDirectory()) deeper.push(`${name}/`);
        if (stats?.isFile()) files.push({ name, size: stats.size });
      }
    }
    const images = files.filter(({ name }) => hasImageSetName(name));
    if (images.length > 0) return images;
    if (tables.length === 0) tables = files.filter(({ name }) => hasTableName(name));
    folders = deeper.slice(0, LIMITS.files);
  }
  return tables;
}

/** A pipe has no size to check beforehand. */
async function readPipe(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(path)) {
    size += chunk.length;
    checkSize(path, size, LIMITS.fileBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function readPath(path: string): Promise<InputFile[]> {
  const stats = await stat(path);
  if (!stats.isDirectory()) {
    checkSize(path, stats.size, LIMITS.fileBytes);
    return [{ name: basename(path), bytes: await (stats.isFile() ? readFile(path) : readPipe(path)) }];
  }
  const entries = await findData(path);
  if (entries.length === 0)
    throw new InputError(`The folder ${path} holds no IDX files, CIFAR files or table.`);
  checkCount(`The folder ${path}`, entries.length, LIMITS.files, 'data files');
  checkSize(`The data in ${path}`, sum(entries.map(({ size }) => size)), LIMITS.fileBytes);
  const files: InputFile[] = [];
  for (const { name } of entries) files.push({ name, bytes: await readFile(join(path, name)) });
  return files;
}

/** One file, or the data files in a folder. */
export async function readInputFiles(path: string): Promise<InputFile[]> {
  try {
    return await readPath(path);
  } catch (error) {
    if (isInputError(error)) throw error;
    const { code = '', path: culprit = path } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot read ${culprit}: ${CAUSES[code] ?? messageOf(error)}.`);
  }
}
