/** Opens gzip, zip and tar, without ever holding more than a stated number of bytes. */
import { Gunzip, unzipSync } from 'fflate';
import { asciiAt, type InputFile, isClutter, isGzip, isTar, isZip, viewOf } from './files';
import { InputError, isInputError } from './input-error';
import { checkCount, checkSize, LIMITS } from './limits';

export type OnProgress = (share: number) => void;

/** Deflate expands at most 1,032 times, so one step yields 34 MB at worst. */
const GZIP_STEP = 32_768;
const TAR_BLOCK = 512;
/** A zip of a folder that holds a .tar.gz is three deep. */
const MAX_NESTING = 3;

function damaged(name: string): InputError {
  return new InputError(`${name} is cut off or damaged. Download or copy it again.`);
}

function whileUnpacking<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw isInputError(error) ? error : damaged(name);
  }
}

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** fflate does not verify checksums, and a damaged stream often still inflates. */
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** Inflates as much as fits into `target`, and measures the rest. */
function inflateInto(target: Uint8Array, { name, bytes }: InputFile, limit: number, onProgress?: OnProgress) {
  let size = 0;
  let joined = false;
  const stream = new Gunzip((chunk) => {
    checkSize(`${name}, unpacked,`, size + chunk.length, limit);
    if (size + chunk.length <= target.length) target.set(chunk, size);
    size += chunk.length;
  });
  stream.onmember = () => {
    joined = true;
  };
  for (let at = 0; at < bytes.length; at += GZIP_STEP) {
    stream.push(bytes.subarray(at, at + GZIP_STEP), at + GZIP_STEP >= bytes.length);
    if (at % (32 * GZIP_STEP) === 0) onProgress?.(at / bytes.length);
  }
  return { size, joined };
}

function gunzip(file: InputFile, limit: number, onProgress?: OnProgress): InputFile {
  const trailer = viewOf(file.bytes.subarray(-8));
  // Only a hint: a cut-off file ends in noise, and a bomb may lie.
  const declared = trailer.getUint32(4, true);
  let bytes = new Uint8Array(declared <= Math.min(limit, 1032 * file.bytes.length) ? declared : 0);
  const { size, joined } = inflateInto(bytes, file, limit, onProgress);
  if (joined) {
    // Several gzip streams end to end, as bgzip writes them: the trailer describes only the last.
    bytes = new Uint8Array(size);
    inflateInto(bytes, file, limit);
  } else if (size !== declared || crc32(bytes) !== trailer.getInt32(0, true)) {
    throw damaged(file.name);
  }
  return { name: file.name.replace(/\.gz$/i, ''), bytes };
}

/** The first few hundred bytes inside a gzip file; none if it is damaged. */
export function peekGzip(bytes: Uint8Array): Uint8Array {
  let start: Uint8Array = new Uint8Array();
  try {
    new Gunzip((chunk) => {
      if (start.length === 0) start = chunk;
    }).push(bytes.subarray(0, 4096));
  } catch {
    // The reader that opens the file in earnest says what is wrong with it.
  }
  return start;
}

/** A zip's entries by its directory alone. */
export function listZip({ name, bytes }: InputFile): { name: string; size: number }[] {
  const entries: { name: string; size: number }[] = [];
  const filter = (entry: { name: string; size: number; originalSize: number }) => {
    entries.push({ name: entry.name, size: Math.max(entry.size, entry.originalSize) });
    checkCount(name, entries.length, LIMITS.files, 'files');
    return false;
  };
  whileUnpacking(name, () => unzipSync(bytes, { filter }));
  return entries;
}

export function unzip(file: InputFile, limit: number, wanted: (name: string) => boolean): InputFile[] {
  const size = listZip(file).reduce((total, entry) => total + (wanted(entry.name) ? entry.size : 0), 0);
  checkSize(`${file.name}, unpacked,`, size, limit);
  // fflate inflates each entry into a buffer of its declared size, so a lie cannot take more.
  const entries = whileUnpacking(file.name, () =>
    unzipSync(file.bytes, { filter: ({ name }) => wanted(name) }),
  );
  return Object.entries(entries).map(([name, bytes]) => ({ name, bytes }));
}

/** The regular files of a tar, as views into it. */
function untar({ name, bytes }: InputFile): InputFile[] {
  const files: InputFile[] = [];
  const field = (start: number, length: number) => asciiAt(bytes, start, length).split('\0')[0];
  for (let at = 0; bytes[at] !== 0; ) {
    const size = Number.parseInt(field(at + 124, 12), 8);
    const start = at + TAR_BLOCK;
    if (!(size >= 0 && start + size <= bytes.length)) throw damaged(name);
    if (['', '0'].includes(field(at + 156, 1))) {
      files.push({ name: field(at, 100), bytes: bytes.subarray(start, start + size) });
    }
    checkCount(name, files.length, LIMITS.files, 'files');
    at = start + Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;
  }
  return files;
}

export function isWorkbook(file: InputFile): boolean {
  return isZip(file.bytes) && listZip(file).some(({ name }) => /^xl\/workbook\./.test(name));
}

/** Replaces each archive by the files in it. Workbooks stay whole. */
export function unpackAll(files: InputFile[], limit: number, onProgress?: OnProgress): InputFile[] {
  const sizeOf = (some: InputFile[]) => some.reduce((total, file) => total + file.bytes.length, 0);
  checkCount('The selection', files.length, LIMITS.files, 'files');
  checkSize(files.length === 1 ? files[0].name : 'The selection', sizeOf(files), LIMITS.fileBytes);

  let taken = 0;
  const open = (file: InputFile, depth: number, report?: OnProgress): InputFile[] => {
    if (depth === MAX_NESTING) return [file];
    let inside: InputFile[];
    if (isGzip(file.bytes)) {
      inside = [whileUnpacking(file.name, () => gunzip(file, limit, report))];
    } else if (isZip(file.bytes) && !isWorkbook(file)) {
      inside = unzip(file, limit, (name) => !name.endsWith('/'));
    } else {
      return isTar(file.bytes) ? openEach(untar(file), depth + 1) : [file];
    }
    taken += sizeOf(inside);
    checkSize(`${file.name}, unpacked,`, taken, limit);
    return openEach(inside, depth + 1);
  };
  const openEach = (some: InputFile[], depth: number) =>
    some.filter(({ name }) => !isClutter(name)).flatMap((file) => open(file, depth));

  const total = Math.max(sizeOf(files), 1);
  let done = 0;
  return files.flatMap((file) => {
    if (files.length > 1 && isClutter(file.name)) return [];
    const opened = open(file, 0, (share) => onProgress?.((done + share * file.bytes.length) / total));
    done += file.bytes.length;
    return opened;
  });
}
