import { unzipSync } from 'fflate';
import { type InputFile, isZip, viewOf } from '../files';
import { asDamage, damaged, InputError } from '../input-error';
import { checkCount, checkSize, LIMITS } from '../limits';
import type { Entry } from '../selection';
import { crc32 } from './gzip';

const ENCRYPTED = 99;
const OTHER_METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'xz',
  98: 'PPMd',
};
const [STORED, DEFLATED] = [0, 8];
const DIRECTORY_RECORD = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;

interface ZipEntry extends Entry {
  method: number;
  isEncrypted: boolean;
  checksum: number;
}

/** A Mac writes names in UTF-8 without saying so, and old Windows tools separate folders with backslashes. */
function tidyName(name: string): string {
  let text = name;
  try {
    if (/[\x80-\xff]/.test(name)) text = decodeURIComponent(escape(name));
  } catch {
    // It was not UTF-8.
  }
  return text.replaceAll('\\', '/').normalize('NFC');
}

/** A zip's files by its directory alone. */
export function listZip({ name, bytes }: InputFile): ZipEntry[] {
  const entries: ZipEntry[] = [];
  try {
    const records = directoryOf(bytes);
    unzipSync(bytes, {
      filter(entry) {
        const size = Math.max(entry.size, entry.originalSize);
        if (!records[entries.length]) throw damaged(name);
        entries.push({
          name: tidyName(entry.name),
          size,
          method: entry.compression,
          ...records[entries.length],
        });
        checkCount(name, entries.length, LIMITS.files, 'files');
        return false;
      },
    });
  } catch (error) {
    throw asDamage(name, error);
  }
  return entries.filter((entry) => !entry.name.endsWith('/'));
}

/** fflate passes on neither an entry's flags nor its checksum. They are in the directory, in the order of its listing. */
function directoryOf(bytes: Uint8Array): { isEncrypted: boolean; checksum: number }[] {
  const view = viewOf(bytes);
  let end = bytes.length - 22;
  while (view.getUint32(end, true) !== DIRECTORY_END) end--;
  const isZip64 = end >= 20 && view.getUint32(end - 20, true) === ZIP64_LOCATOR;
  let at = view.getUint32(isZip64 ? view.getUint32(end - 12, true) + 48 : end + 16, true);
  const records = [];
  while (view.getUint32(at, true) === DIRECTORY_RECORD) {
    records.push({ isEncrypted: (bytes[at + 8] & 1) === 1, checksum: view.getInt32(at + 16, true) });
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return records;
}

function refuseUnreadable({ name }: InputFile, entries: ZipEntry[]): void {
  const method = entries.find((entry) => entry.method !== STORED && entry.method !== DEFLATED)?.method;
  const advice = 'Unpack it first, and give the files in it.';
  if (method === ENCRYPTED || entries.some(({ isEncrypted }) => isEncrypted))
    throw new InputError(`${name} is encrypted with a password. ${advice}`);
  if (method === undefined) return;
  const compression = OTHER_METHODS[method] ?? `method ${method}`;
  throw new InputError(
    `${name} is a zip compressed with ${compression}, which cannot be opened here. ${advice}`,
  );
}

export function unzip(file: InputFile, entries: ZipEntry[], limit: number): InputFile[] {
  refuseUnreadable(file, entries);
  checkSize(
    `${file.name}, unpacked,`,
    entries.reduce((total, { size }) => total + size, 0),
    limit,
  );
  const wanted = new Map(entries.map((entry) => [entry.name, entry]));
  try {
    // fflate inflates each entry into a buffer of its declared size, so a lie cannot take more.
    const found = unzipSync(file.bytes, { filter: ({ name }) => wanted.has(tidyName(name)) });
    return Object.entries(found).map(([given, bytes]) => {
      const name = tidyName(given);
      const { notice, isExtra, checksum } = wanted.get(name) ?? {};
      if (crc32(bytes) !== checksum)
        throw new InputError(
          `${file.name} is damaged: ${name} does not match its checksum. Download or copy it again.`,
        );
      return { name, bytes, notice, isExtra };
    });
  } catch (error) {
    throw asDamage(file.name, error);
  }
}

export function isWorkbook(file: InputFile): boolean {
  return isZip(file.bytes) && listZip(file).some(({ name }) => /^xl\/workbook\./.test(name));
}
