/** Opens gzip, zip and tar, without ever holding more than a stated number of bytes. */
import { asciiAt, hasTableName, type InputFile, isGzip, isTar, isZip, type OnProgress } from '../files';
import { asDamage, InputError, isInputError } from '../input-error';
import { checkCount, checkSize, LIMITS } from '../limits';
import { byName, selectInArchive } from '../selection';
import { gunzip } from './gzip';
import { isWorkbook, listZip, unzip } from './zip';

/** A zip of a folder that holds a .tar.gz is three deep. */
const MAX_NESTING = 3;

const OTHER_ARCHIVES: [RegExp, string][] = [
  [/^7z\xbc\xaf/, 'a 7-Zip archive'],
  [/^Rar![^ -~]/, 'a RAR archive'],
  [/^BZh\d1AY&SY/, 'compressed with bzip2'],
  [/^\xfd7zXZ/, 'compressed with xz'],
  [/^\(\xb5\/\xfd/, 'compressed with Zstandard'],
  [/^[^ -~]\x9d\x90/, 'compressed with Unix compress (.Z)'],
  [/^PK[^ -~]{2}PK/, 'one part of a split zip'],
];

/** Formats that are zips inside, by a file that they hold. */
const OTHER_ZIPS: [RegExp, string][] = [
  [/^content\.xml$/, 'an OpenDocument file. Save it as CSV or .xlsx'],
  [
    /^word\/document\.xml$/,
    'a Word document. Copy its table into a spreadsheet, and save that as CSV or .xlsx',
  ],
  [/^ppt\/presentation\.xml$/, 'a PowerPoint presentation, not data'],
  [
    /^(indptr|col|offsets)\.npy$/,
    'a sparse matrix from SciPy. Save it dense, with numpy.savez(file, x=matrix.toarray(), y=labels)',
  ],
  [/^baseline\/model\.json$/, 'a trained model for TensorFlow.js, not data'],
  [/^[^/]+\/data\.pkl$/, 'a PyTorch file, which takes unpickling. Save its tensors with numpy.savez'],
];

function refuseOtherArchive({ name, bytes }: InputFile): void {
  const what = OTHER_ARCHIVES.find(([signature]) => signature.test(asciiAt(bytes, 0, 10)))?.[1];
  if (what)
    throw new InputError(
      `${name} is ${what}, which cannot be opened here. Unpack it first, or use zip or gzip.`,
    );
}

function openZip(file: InputFile, limit: number): InputFile[] {
  const entries = listZip(file);
  const data = selectInArchive(entries);
  const holds = (mark: RegExp) => entries.some(({ name }) => mark.test(name));
  const other = OTHER_ZIPS.find(
    ([mark, what]) => holds(mark) && (!what.includes('SciPy') || holds(/^format\.npy$/)),
  );
  if (other && !data.some(({ name }) => hasTableName(name)))
    throw new InputError(`${file.name} is ${other[1]}.`);
  return unzip(file, data, limit).sort(byName);
}

async function openTar({ name, bytes }: InputFile): Promise<InputFile[]> {
  const { unpackTar } = await import('modern-tar');
  let count = 0;
  const filter = ({ type }: { type?: string }) => {
    checkCount(name, ++count, LIMITS.files, 'files');
    return type === 'file' || type === 'link';
  };
  const entries = await unpackTar(bytes, { strict: true, filter }).catch((error: unknown) => {
    throw asDamage(name, error);
  });
  const tidy = (path = '') => path.replace(/^(\.?\/)+/, '').normalize('NFC');
  const dataOf = new Map(
    entries.flatMap(({ header, data }) => (header.type === 'link' ? [] : [[tidy(header.name), data]])),
  );
  const files = entries.map(({ header }) => {
    // A hard link is a second name for a file that the archive holds once.
    const isLink = header.type === 'link';
    if (isLink && !dataOf.has(tidy(header.linkname)))
      throw new InputError(`${name} links ${header.name} to ${header.linkname}, which it does not hold.`);
    const data = dataOf.get(tidy(isLink ? header.linkname : header.name)) ?? new Uint8Array();
    return { name: tidy(header.name), size: data.length, bytes: data };
  });
  checkSize(
    `${name}, unpacked,`,
    files.reduce((total, { size }) => total + size, 0),
    LIMITS.unpackedBytes,
  );
  return selectInArchive(files);
}

/** Replaces each archive by the data in it, named ARCHIVE/FILE. Workbooks stay whole. */
export async function unpackAll(
  files: InputFile[],
  onProgress?: OnProgress,
  limit: number = LIMITS.unpackedBytes,
): Promise<InputFile[]> {
  const sizeOf = (some: InputFile[]) => some.reduce((total, file) => total + file.bytes.length, 0);
  const unpacked: InputFile[] = [];
  const skipped: string[] = [];
  let taken = 0;

  async function open(file: InputFile, depth: number, report?: OnProgress): Promise<void> {
    const { name, bytes } = file;
    const isArchive = isGzip(bytes) || isTar(bytes) || (isZip(bytes) && !isWorkbook(file));
    if (!isArchive || depth === MAX_NESTING) {
      refuseOtherArchive(file);
      checkCount('The selection', unpacked.push(file), LIMITS.files, 'files');
      return;
    }
    let inside: InputFile[];
    if (isGzip(bytes)) {
      inside = [gunzip(file, hasTableName(name) ? Math.min(limit, LIMITS.tableBytes) : limit, report)];
    } else {
      const entries = isTar(bytes) ? await openTar(file) : openZip(file, limit);
      inside = entries.map((entry) => ({ ...entry, name: `${name}/${entry.name}` }));
    }
    if (inside.length === 0) throw new InputError(`${name} holds no data.`);
    if (!isTar(bytes)) taken += sizeOf(inside);
    checkSize(`${name}, unpacked,`, taken, limit);
    inside[0].notice = [file.notice, inside[0].notice].filter(Boolean).join(' ') || undefined;
    for (const inner of inside)
      await openOrSkip(file.isExtra ? { ...inner, isExtra: true } : inner, depth + 1);
  }

  /** An extra file may be anything, and must not keep the others from opening. */
  async function openOrSkip(file: InputFile, depth: number, report?: OnProgress): Promise<void> {
    const before = { count: unpacked.length, taken };
    try {
      await open(file, depth, report);
    } catch (error) {
      if (!file.isExtra || !isInputError(error)) throw error;
      [unpacked.length, taken] = [before.count, before.taken];
      skipped.push(`Left out ${file.name}: ${error.message}`);
    }
  }

  const total = Math.max(sizeOf(files), 1);
  let done = 0;
  for (const file of files.toSorted((a, b) => Number(!!a.isExtra) - Number(!!b.isExtra))) {
    await openOrSkip(file, 0, (share) => onProgress?.((done + share * file.bytes.length) / total));
    done += file.bytes.length;
  }
  if (skipped.length === 0 || unpacked.length === 0) return unpacked;
  return unpacked.with(0, { ...unpacked[0], notice: [unpacked[0].notice ?? [], skipped].flat().join(' ') });
}
