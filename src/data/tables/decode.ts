/** Bytes to text, in the one place where a table's encoding and line ends are dealt with. */
import { asciiAt, type InputFile, isWebPage } from '../files';
import { InputError } from '../input-error';
import { quoted } from './wording';

const BYTE_ORDER_MARKS = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

const OTHER_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'an old (.xls) or password-protected workbook'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'UTF-32 text'],
  [/^PAR1[^\w,; ]/, 'a Parquet file'],
  [/^\x93NUMPY/, 'a NumPy array'],
  [/^%PDF-/, 'a PDF'],
  [/^\{\\rtf/, 'rich text (RTF)'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'a picture'],
  [/^(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[[{])/, 'JSON'],
];

function notATable(name: string, what: string): InputError {
  return new InputError(
    `${name} is ${what}, which cannot be read as a table. Save it as CSV (UTF-8) or .xlsx.`,
  );
}

/** Without a mark, UTF-16 shows by the zero byte beside each digit and separator. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 2000);
  const zeros = [0, 0];
  for (let at = 0; at < start.length; at++) if (start[at] === 0) zeros[at % 2]++;
  if (Math.max(...zeros) <= start.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(
      `The encoding ${quoted(encoding)} is unknown. Try utf-8, windows-1250, shift_jis or gbk.`,
    );
  }
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  const decoder = decoderFor(encoding);
  try {
    // Streaming avoids a shortcut in some versions of Node that takes Windows-1252 for Latin-1.
    return decoder.encoding === 'utf-8'
      ? decoder.decode(bytes)
      : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function lineOf(text: string, character: string): number {
  let line = 1;
  for (const _ of text.slice(0, text.indexOf(character)).matchAll(/\r\n?|\n/g)) line++;
  return line;
}

/** Read as a code page, UTF-8 with one stray byte would turn every accent in the file into noise. */
function refuseDamagedUtf8(name: string, bytes: Uint8Array, certain: boolean): void {
  const text = new TextDecoder().decode(bytes);
  let balance = 0;
  for (const [character] of text.matchAll(/[^\0-~]/g)) balance += character === '\ufffd' ? -1 : 1;
  if (text.includes('\0') || (!certain && balance < 0)) return;
  throw new InputError(
    `${name}, row ${lineOf(text, '\ufffd')}, holds bytes that are not UTF-8. Correct that row, or set the encoding.`,
  );
}

/** Accents get one spelling, and invisible characters go, so that equal-looking cells are equal. */
export function tidyText(text: string): string {
  return text.replace(/[\ufeff\u200b\u200e\u200f]/g, '').normalize('NFC');
}

/** Text whose lines end in \n. */
export function decodeText(
  { name, bytes }: InputFile,
  chosen: string | undefined,
  notices: string[],
): string {
  const start = asciiAt(bytes, 0, 256);
  if (isWebPage(bytes)) throw notATable(name, 'a web page or XML');
  for (const [signature, what] of OTHER_FORMATS) if (signature.test(start)) throw notATable(name, what);

  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const known = marked ?? (chosen && chosen !== 'auto' ? chosen : unmarkedUtf16(bytes));
  const exact = decodeAs(known ?? 'utf-8', bytes);
  if (exact === undefined && (known ?? 'utf-8') === 'utf-8')
    refuseDamagedUtf8(name, bytes, known !== undefined);
  const text = exact ?? (known ? undefined : decodeAs('windows-1252', bytes));
  if (text === undefined)
    throw new InputError(`${name} is cut off, or is not ${known ?? 'plain'} text throughout.`);
  if (text.includes('\0')) throw notATable(name, `binary data (row ${lineOf(text, '\0')} holds a zero byte)`);
  if (exact === undefined) {
    const example = /[\w]{0,12}[^\0-\x7f][^\s,;"]{0,12}/.exec(text)?.[0] ?? '';
    notices.push(
      `${name} is not UTF-8, so it was read as Windows-1252 (Western European). ` +
        `If ${quoted(example)} looks wrong, set the encoding.`,
    );
  }
  // DOS tools end a file with Ctrl-Z.
  return tidyText(text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r\r\n|\r\n?/g, '\n');
}
