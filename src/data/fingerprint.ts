import { hasPictureName, type InputFile } from './files';

/** 32-bit FNV-1a. It only has to tell files apart, and unlike Web Crypto it also works over plain HTTP. */
function checksum(bytes: Uint8Array, start = 0x811c9dc5): number {
  let hash = start;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash >>> 0;
}

/** A picture's folder is its class, and so part of what it says. */
function checksumOf({ name, bytes }: InputFile): number {
  const folders = hasPictureName(name) ? name.split('/').slice(1, -1).join('/') : '';
  return checksum(bytes, checksum(new TextEncoder().encode(folders)));
}

/** Tells one set of files from another by content, whatever their names and order. */
export function fingerprint(files: InputFile[]): string {
  const total = files.reduce((sum, file) => (sum + checksumOf(file)) >>> 0, 0);
  return total.toString(16).padStart(8, '0');
}
