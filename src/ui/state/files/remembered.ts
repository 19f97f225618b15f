/** The files that this browser has. Those of this visit are also held in memory, as storage may fail. */
import { create } from 'zustand';
import { filesIn } from '../../../data/fingerprint';
import { notify } from '../actions';
import { listStored, readStored, removeStored, writeStored } from '../storage/storage';
import { type FileReference, isNamedBy, type OwnFile } from './own-file';

/** Counts changes to the list of files. */
export const useFileChanges = create(() => 0);

const inMemory = new Map<string, OwnFile>();

const isNewer = (stored: OwnFile | undefined) => stored !== undefined && stored.version > 1;
const announceChange = () => useFileChanges.setState((changes) => changes + 1);

async function fileWith(hash: string): Promise<OwnFile | undefined> {
  const file = inMemory.get(hash) ?? (await readStored<OwnFile>('files', hash));
  if (file?.version === 1) return file;
  if (isNewer(file)) {
    const text = 'A file stored by a newer version of FedReLa Lab cannot be used here. It is left untouched.';
    notify({ topic: 'newer file', text });
  }
}

/** The latest first. */
export async function listFiles(): Promise<OwnFile[]> {
  const hashes = new Set([...inMemory.keys(), ...(await listStored('files'))]);
  const files = await Promise.all([...hashes].map(fileWith));
  return files.flatMap((file) => file ?? []).sort((a, b) => b.openedAt - a.openedAt);
}

export async function findFile(reference: FileReference): Promise<OwnFile | undefined> {
  if (reference.hash) return fileWith(filesIn(reference.hash));
  return (await listFiles()).find((file) => isNamedBy(file, reference));
}

/** The file can be found at once; the promise waits for storage. */
export async function remember(file: OwnFile): Promise<void> {
  inMemory.set(file.hash, file);
  announceChange();
  if (!isNewer(await readStored('files', file.hash))) await writeStored('files', file.hash, file);
}

export async function forget({ hash }: OwnFile): Promise<void> {
  inMemory.delete(hash);
  if (!isNewer(await readStored('files', hash))) await removeStored('files', hash);
  announceChange();
}
