/** Between files as the browser holds them and as the readers take them. */
import type { InputFile, OnProgress } from '../../../data/files';
import { InputError } from '../../../data/input-error';
import { type Part, sizeOf } from './own-file';

const SLICE_BYTES = 8_000_000;
/** Each read waits for another process, so small files are asked for together. */
const READS_AT_ONCE = 32;
const MOST_PARTS = 50;

async function readBlob({ name, blob }: Part, onRead: (bytes: number) => void): Promise<Uint8Array> {
  const bytes = new Uint8Array(blob.size);
  for (let at = 0; at < blob.size; at += SLICE_BYTES) {
    const slice = await blob
      .slice(at, at + SLICE_BYTES)
      .arrayBuffer()
      .catch(() => {
        throw new InputError(`${name} could not be read: it was moved, changed or deleted. Open it again.`);
      });
    bytes.set(new Uint8Array(slice), at);
    onRead(slice.byteLength);
  }
  return bytes;
}

function filesIn({ name, notice, isExtra, holds }: Part, bytes: Uint8Array): InputFile[] {
  let end = 0;
  const cut = (size: number) => {
    end += size;
    return bytes.subarray(end - size, end);
  };
  return (
    holds?.map(({ size, ...entry }) => ({ ...entry, bytes: cut(size) })) ?? [{ name, notice, isExtra, bytes }]
  );
}

export async function readParts(parts: Part[], onProgress?: OnProgress): Promise<InputFile[]> {
  const total = sizeOf(parts);
  let done = 0;
  const onRead = (bytes: number) => {
    done += bytes;
    onProgress?.(done / total);
  };
  const read: InputFile[][] = [];
  for (let at = 0; at < parts.length; at += READS_AT_ONCE) {
    const some = parts.slice(at, at + READS_AT_ONCE);
    read.push(...(await Promise.all(some.map(async (part) => filesIn(part, await readBlob(part, onRead))))));
  }
  return read.flat();
}

/** Copies, which no later change on disk can touch. */
export function toParts(name: string, files: InputFile[]): Part[] {
  const blobOf = (some: InputFile[]) => new Blob(some.map(({ bytes }) => bytes as Uint8Array<ArrayBuffer>));
  if (files.length <= MOST_PARTS)
    return files.map(({ bytes, ...entry }) => ({ ...entry, blob: blobOf([{ ...entry, bytes }]) }));
  return [
    {
      name,
      blob: blobOf(files),
      holds: files.map(({ bytes, ...entry }) => ({ ...entry, size: bytes.length })),
    },
  ];
}
