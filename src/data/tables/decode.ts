/** Bytes to text, in the one place where a table's encoding and line ends are dealt with. */
import { asciiAt, type InputFile, isWebPage, type OnProgress, viewOf } from '../files';
import { InputError } from '../input-error';
import { tidyText } from './table';
import { quoted } from './wording';

/** Text is made and dropped a piece at a time, so that a large file is never held twice. */
const PIECE_BYTES = 1 << 20;
const NEWLINE = 0x0a;

const BYTE_ORDER_MARKS = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

const OTHER_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'an old (.xls) or password-protected workbook'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'UTF-32 text'],
  [/^\x89HDF/, 'an HDF5 file'],
  [/^ARROW1\0/, 'a Feather or Arrow file'],
  [/^MATLAB \d/, 'a Matlab file'],
  [/^SQLite format/, 'an SQLite database'],
  [/^(RD[XA]\d\n|X\n\0)/, 'an R data file'],
  [/^\x80[^\t-~\x80-\xff]/, 'a Python pickle'],
  [/^(<stata_dta>|[n-s][^\0\t-\xff]{2}\0)/, 'a Stata file'],
  [/^\$FL[23]@/, 'an SPSS file'],
  [/^(\0{12}\xc2\xea\x81`|HEADER RECORD\*{7}LIB)/, 'a SAS file'],
  [/^%PDF-/, 'a PDF'],
  [/^\{\\rtf/, 'rich text (RTF)'],
];

export function notATable(name: string, what: string): InputError {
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

function decoderFor(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch {
    throw new InputError(
      `The encoding ${quoted(encoding)} is unknown. Try utf-8, windows-1250, shift_jis or gbk.`,
    );
  }
}

function* decoded(bytes: Uint8Array, decoder: TextDecoder, onProgress?: OnProgress): Generator<string> {
  // UTF-8 is fastest when cut between characters. For the rest, streaming also avoids a shortcut in
  // some versions of Node that takes Windows-1252 for Latin-1.
  const stream = decoder.encoding !== 'utf-8';
  for (let at = 0; at < bytes.length; ) {
    let end = Math.min(at + PIECE_BYTES, bytes.length);
    // A piece of whole lines need not be copied to join the next.
    if (!stream) end = at + (bytes.subarray(at, end).lastIndexOf(NEWLINE) + 1 || end - at);
    for (let more = 0; !stream && more < 3 && bytes[end] >> 6 === 0b10; more++) end++;
    onProgress?.(at / bytes.length);
    yield decoder.decode(bytes.subarray(at, end), { stream });
    at = end;
  }
  yield decoder.decode();
}

/** Pieces that end with a line, and whose lines end in \n. */
function* inWholeLines(texts: Iterable<string>): Generator<string> {
  const tidy = (text: string) => tidyText(text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text);
  let rest = '';
  for (const text of texts) {
    // A carriage return at the very end may be the first part of a line end.
    const end =
      1 + (text.includes('\n') ? text.lastIndexOf('\n') : text.replace(/\r{1,2}$/, '').lastIndexOf('\r'));
    if (end > 0) yield tidy(rest + text.slice(0, end));
    rest = end > 0 ? text.slice(end) : rest + text;
  }
  // DOS tools end a file with Ctrl-Z.
  yield tidy(rest.endsWith('\x1a') ? rest.slice(0, -1) : rest);
}

/** As most large tables are. Such text needs no check of its encoding. */
function isAscii(bytes: Uint8Array): boolean {
  const { length } = bytes;
  const view = viewOf(bytes);
  let at = 0;
  for (; at + 4 <= length; at += 4) if (view.getInt32(at, true) & 0x80808080) return false;
  for (; at < length; at++) if (view.getUint8(at) & 0x80) return false;
  return true;
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  const decoder = decoderFor(encoding, true);
  try {
    for (const _ of decoded(bytes, decoder));
    return true;
  } catch {
    return false;
  }
}

/** Looks only where something is wrong, so its speed does not matter. */
function find(pieces: Iterable<string>, pattern: RegExp): { line: number; text: string } | undefined {
  let line = 1;
  for (const piece of pieces) {
    const found = pattern.exec(piece);
    line += piece.slice(0, found?.index).split('\n').length - 1;
    if (found) return { line, text: found[0] };
  }
}

/** Read as a code page, UTF-8 with one stray byte would turn every accent in the file into noise. */
function isDamagedUtf8(pieces: Iterable<string>): boolean {
  let balance = 0;
  for (const piece of pieces) {
    for (const [character] of piece.matchAll(/[^\0-~]/g)) balance += character === '\ufffd' ? -1 : 1;
  }
  return balance >= 0;
}

/** The file's text, in pieces of whole lines that end in \n. */
export function* decodeText(
  { name, bytes }: InputFile,
  chosen: string | undefined,
  notices: string[],
  onProgress?: OnProgress,
): Generator<string> {
  const start = asciiAt(bytes, 0, 256);
  if (isWebPage(bytes)) throw notATable(name, 'a web page or XML');
  for (const [signature, what] of OTHER_FORMATS) if (signature.test(start)) throw notATable(name, what);

  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const known = marked ?? (chosen && chosen !== 'auto' ? chosen : unmarkedUtf16(bytes));
  let encoding = known ?? 'utf-8';
  const pieces = (report?: OnProgress) => inWholeLines(decoded(bytes, decoderFor(encoding, false), report));
  const binary = () => notATable(name, `binary data (row ${find(pieces(), /\0/)?.line} holds a zero byte)`);

  if (!(encoding === 'utf-8' && isAscii(bytes)) && !isValid(bytes, encoding)) {
    if (encoding !== 'utf-8') throw new InputError(`${name} is cut off, or is not ${known} text throughout.`);
    if (bytes.includes(0)) throw binary();
    if (known || isDamagedUtf8(pieces())) {
      throw new InputError(
        `${name}, row ${find(pieces(), /\ufffd/)?.line}, holds bytes that are not UTF-8. Correct that row, or set the encoding.`,
      );
    }
    encoding = 'windows-1252';
    const example = find(pieces(), /\w{0,12}[^\0-\x7f][^\s,;"]{0,12}/)?.text ?? '';
    notices.push(
      `${name} is not UTF-8, so it was read as Windows-1252 (Western European). ` +
        `If ${quoted(example)} looks wrong, set the encoding.`,
    );
  }
  for (const piece of pieces(onProgress)) {
    if (piece.includes('\0')) throw binary();
    yield piece;
  }
}

/** The first million characters or so, to judge the format by, and the whole text again. */
export function withStart(pieces: Generator<string>): [start: string, all: Iterable<string>] {
  const start: string = (pieces.next().value ?? '') + (pieces.next().value ?? '');
  function* all() {
    yield start;
    yield* pieces;
  }
  return [start, all()];
}

/** At least as many as a text file has rows, unless its lines end in a lone \r. */
export function countLines(bytes: Uint8Array, most: number): number {
  let count = 1;
  for (let at = bytes.indexOf(NEWLINE); at >= 0 && count < most; at = bytes.indexOf(NEWLINE, at + 1)) count++;
  return count;
}
