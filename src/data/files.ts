/** What a file is, from its name and first bytes. Imports no reader, so the page can load it cheaply. */

export interface InputFile {
  /** May start with the folders and archives that it lay in, separated by slashes. */
  name: string;
  bytes: Uint8Array;
  /** Tells of what lay beside it and was left out. */
  notice?: string;
  /** It lay deeper in a folder than the nearest data, or is of another kind. The data may well do without it. */
  isExtra?: boolean;
}

/** Takes the share of the work that is done, from 0 to 1. */
export type OnProgress = (share: number) => void;

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function withoutEnding(name: string): string {
  return name.replace(/(\.tar)?\.[a-z][a-z\d]{0,6}$/i, '');
}

/** "PassengerId" and "passenger_id" both become "passenger id". */
export function wordsIn(name: string): string {
  return name
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, ' ')
    .trim();
}

/** What operating systems, editors and package managers leave in folders and archives. */
export function isClutter(path: string): boolean {
  return /(^|[\\/])(__MACOSX|node_modules|Thumbs\.db|desktop\.ini)([\\/]|$)|(^|[\\/])(\.[^.\\/]|~\$)/.test(
    path,
  );
}

/** The names of IDX and CIFAR files, the versions that we refuse included, so that we can say why. */
export function hasImageSetName(path: string): boolean {
  const name = baseName(path);
  const pattern =
    /idx\d?[-.](ubyte|bin)|\.idx(\.gz)?$|ubyte(\.gz)?$|^cifar.*\.(tar|tgz|gz|zip)$|^(data_batch_\d|test_batch|batches\.meta|fine_label_names)|^(train|test)(\.bin|\.mat)?$/i;
  return pattern.test(name) && !/\.(csv|tsv|arff|xlsx|np[yz]|parquet|png|jpe?g)(\.gz|\.zip)?$/i.test(name);
}

/** UCI keeps the two parts of a set as NAME.data and NAME.test, or with endings like them. */
export function hasTableName(path: string): boolean {
  const pattern =
    /\.(csv|tsv|tab|txt|data|dat|train|trn|tra|test|tst|tes|arff|xlsx|xlsm|parquet|pq)(\.gz)?$/i;
  return pattern.test(path) && !hasNotesName(path);
}

export function hasNotesName(path: string): boolean {
  return /^(readme|licen[cs]e|notice|changelog)|\.(md|names|info|pdf|docx?|py|ipynb)$/i.test(baseName(path));
}

/** The formats that we cannot decode count too, so that we can say so. */
export const hasPictureName = (path: string) =>
  /\.(png|jpe?g|jfif|gif|bmp|webp|tiff?|p[pg]m|heic)$/i.test(path);

/** The bytes as text, one character each: for signatures and ASCII headers. */
export function asciiAt(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** For libraries that read a whole ArrayBuffer. Copies only a view of part of one. */
export function bufferOf(bytes: Uint8Array): ArrayBuffer {
  return (bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

export const isGzip = (bytes: Uint8Array) => asciiAt(bytes, 0, 2) === '\x1f\x8b';
export const isZip = (bytes: Uint8Array) => ['PK\x03\x04', 'PK\x05\x06'].includes(asciiAt(bytes, 0, 4));
/** The oldest tars have no signature, only a checksum of six digits. */
export const isTar = (bytes: Uint8Array) =>
  /^ustar(\0| {2})/.test(asciiAt(bytes, 257, 7)) || /^[0-7 ]{6}\0 [0-7\0]\0/.test(asciiAt(bytes, 148, 10));
export const isNpy = (bytes: Uint8Array) => asciiAt(bytes, 0, 6) === '\x93NUMPY';
export const isParquet = (bytes: Uint8Array) => /^PAR1[^\w,; \t]/.test(asciiAt(bytes, 0, 5));
export const isPng = (bytes: Uint8Array) => asciiAt(bytes, 0, 4) === '\x89PNG';
export const isJpeg = (bytes: Uint8Array) => asciiAt(bytes, 0, 3) === '\xff\xd8\xff';
export const isJson = (bytes: Uint8Array) =>
  /^(\xef\xbb\xbf)?\s*(\{\s*["}]|\[\s*[[{])/.test(asciiAt(bytes, 0, 256));
/** As pandas writes one: records, lines of them, columns by index, or its split and table layouts. */
export const isJsonTable = (text: string) =>
  /^\s*(\[\s*[[{]|\{\s*"(columns|schema)"\s*:|\{\s*"[^"]*"\s*:\s*\{\s*"\d+"\s*:|\{\s*"\d+"\s*:|\{[^\n]*\}\r?\n\{)/.test(
    text.slice(0, 100_000),
  );
export const isWebPage = (bytes: Uint8Array) =>
  /^(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml)/i.test(asciiAt(bytes, 0, 256));

export const isPicture = ({ name, bytes }: InputFile) =>
  hasPictureName(name) || isPng(bytes) || isJpeg(bytes);
