import { withoutCommonStart } from './file-names';
import { hasPictureName, type InputFile } from './files';

/** 32-bit FNV-1a. It only has to tell files apart, and unlike Web Crypto it also works over plain HTTP. */
function checksum(bytes: Uint8Array, start = 0x811c9dc5): number {
  let hash = start;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash >>> 0;
}

const bytesOf = (text: string) => new TextEncoder().encode(text);
const inHex = (hashes: number[]) =>
  hashes
    .reduce((total, hash) => (total + hash) >>> 0, 0)
    .toString(16)
    .padStart(8, '0');

/** A picture's folder is its class, and so part of what it says. */
function checksumOf({ name, bytes }: InputFile): number {
  const folders = hasPictureName(name) ? name.split('/').slice(1, -1).join('/') : '';
  return checksum(bytes, checksum(bytesOf(folders)));
}

export interface Fingerprints {
  /** Of several files' contents and their names below the folder that holds them. A lone file may have any name. */
  named: string;
  /** What versions 1 and 2 stored, which ignored names. */
  unnamed: string;
}

/** Tell one set of files from another, whatever their order. */
export function fingerprints(files: InputFile[]): Fingerprints {
  const sums = files.map(checksumOf);
  const names = withoutCommonStart(files.map(({ name }) => name.split('/')));
  return {
    named: inHex(sums.map((sum, at) => checksum(bytesOf(names[at].join('/')), sum))),
    unnamed: inHex(sums.filter((_, at) => !files[at].isExtra)),
  };
}

export const fingerprint = (files: InputFile[]) => fingerprints(files).named;

/** `data.hash` is the files' fingerprint, and after a full stop that of the plan that they were accepted with. */
export const withPlan = (files: string, plan: string) => `${files}.${inHex([checksum(bytesOf(plan))])}`;
export const filesIn = (hash: string) => hash.split('.')[0];
