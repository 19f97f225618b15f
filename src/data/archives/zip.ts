import { unzipSync } from 'fflate';
import { type InputFile, isZip, viewOf } from '../files';
import { asDamage, InputError } from '../input-error';
import { checkCount, checkSize, LIMITS } from '../limits';
import type { Entry } from '../selection';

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

interface ZipEntry extends Entry {
  method: number;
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
    unzipSync(bytes, {
      filter(entry) {
        const size = Math.max(entry.size, entry.originalSize);
        entries.push({ name: tidyName(entry.name), size, method: entry.compression });
        checkCount(name, entries.length, LIMITS.files, 'files');
        return false;
      },
    });
  } catch (error) {
    throw asDamage(name, error);
  }
  return entries.filter((entry) => !entry.name.endsWith('/'));
}

/** fflate does not pass on an entry's flags. The directory ends the file, and its last records are enough. */
function isEncrypted(bytes: Uint8Array, entries: number): boolean {
  const view = viewOf(bytes);
  let left = Math.min(entries, 100);
  for (let at = bytes.length - 46; at >= 0 && left > 0; at--) {
    if (view.getUint32(at, true) !== DIRECTORY_RECORD) continue;
    if (bytes[at + 8] & 1) return true;
    left--;
  }
  return false;
}

function refuseUnreadable({ name, bytes }: InputFile, entries: ZipEntry[]): void {
  const method = entries.find((entry) => entry.method !== STORED && entry.method !== DEFLATED)?.method;
  const advice = 'Unpack it first, and give the files in it.';
  if (method === ENCRYPTED || isEncrypted(bytes, entries.length))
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
      return { name, bytes, notice: wanted.get(name)?.notice };
    });
  } catch (error) {
    throw asDamage(file.name, error);
  }
}

export function isWorkbook(file: InputFile): boolean {
  return isZip(file.bytes) && listZip(file).some(({ name }) => /^xl\/workbook\./.test(name));
}
