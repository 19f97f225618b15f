/** What a file is, from its name and first bytes. Imports no reader, so the page can load it cheaply. */

export interface InputFile {
  /** May start with folders, separated by slashes. */
  name: string;
  bytes: Uint8Array;
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

/** What operating systems and editors leave in folders and archives. */
export function isClutter(path: string): boolean {
  return /(^|[\\/])(__MACOSX[\\/]|\.[^.\\/]|~\$)/.test(path);
}

/** The names of IDX and CIFAR files, the versions that we refuse included, so that we can say why. */
export function hasImageSetName(path: string): boolean {
  const name = baseName(path);
  const pattern =
    /idx\d?[-.](ubyte|bin)|\.idx(\.gz)?$|ubyte(\.gz)?$|^cifar.*\.(tar|tgz|gz|zip)$|^(data_batch_\d|test_batch|batches\.meta|fine_label_names)|^(train|test)(\.bin|\.mat)?$/i;
  return pattern.test(name) && !/\.(csv|tsv|arff|xlsx)(\.gz|\.zip)?$/i.test(name);
}

export function hasTableName(path: string): boolean {
  return /\.(csv|tsv|tab|txt|data|dat|arff|xlsx|xlsm)(\.gz)?$/i.test(path) && !isNotes(path);
}

function isNotes(path: string): boolean {
  return /^(readme|licen[cs]e|notice|changelog)/i.test(baseName(path));
}

/** The bytes as text, one character each: for signatures and ASCII headers. */
export function asciiAt(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export const isGzip = (bytes: Uint8Array) => asciiAt(bytes, 0, 2) === '\x1f\x8b';
export const isZip = (bytes: Uint8Array) => ['PK\x03\x04', 'PK\x05\x06'].includes(asciiAt(bytes, 0, 4));
export const isTar = (bytes: Uint8Array) => /^ustar(\0| {2})/.test(asciiAt(bytes, 257, 7));
export const isWebPage = (bytes: Uint8Array) =>
  /^(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml)/i.test(asciiAt(bytes, 0, 256));
