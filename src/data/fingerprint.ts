import type { InputFile } from './files';

/** 32-bit FNV-1a. It only has to tell files apart, and unlike Web Crypto it also works over plain HTTP. */
function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash >>> 0;
}

/** Tells one set of files from another by content alone, whatever their names and order. */
export function fingerprint(files: InputFile[]): string {
  const total = files.reduce((sum, { bytes }) => (sum + checksum(bytes)) >>> 0, 0);
  return total.toString(16).padStart(8, '0');
}
