import { Gunzip } from 'fflate';
import { type InputFile, type OnProgress, viewOf } from '../files';
import { asDamage, damaged } from '../input-error';
import { checkSize } from '../limits';

/** Deflate expands at most 1,032 times, so one step yields 34 MB at worst. */
const STEP = 32_768;
/** A checksum, then the size. */
const TRAILER = 8;

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** fflate does not verify checksums, and a damaged stream often still inflates. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** Inflates as much as fits into `target`, and measures the rest. */
function inflateInto(target: Uint8Array, { name, bytes }: InputFile, limit: number, onProgress?: OnProgress) {
  let size = 0;
  let joined = false;
  const stream = new Gunzip((chunk) => {
    checkSize(`${name}, unpacked,`, size + chunk.length, limit);
    if (size + chunk.length <= target.length) target.set(chunk, size);
    size += chunk.length;
  });
  stream.onmember = () => {
    joined = true;
  };
  for (let at = 0; at < bytes.length; at += STEP) {
    stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
    if (at % (32 * STEP) === 0) onProgress?.(at / bytes.length);
  }
  return { size, joined };
}

/** Inflates a stream that ends exactly where the bytes do. */
function inflateWhole(file: InputFile, limit: number, onProgress?: OnProgress): Uint8Array {
  const trailer = viewOf(file.bytes.subarray(-TRAILER));
  // Only a hint: a cut-off file ends in noise, and a bomb may lie.
  const declared = trailer.getUint32(4, true);
  let bytes = new Uint8Array(declared <= Math.min(limit, 1032 * file.bytes.length) ? declared : 0);
  const { size, joined } = inflateInto(bytes, file, limit, onProgress);
  if (joined) {
    // Several gzip streams end to end, as bgzip writes them: the trailer describes only the last.
    bytes = new Uint8Array(size);
    inflateInto(bytes, file, limit);
  } else if (size !== declared || crc32(bytes) !== trailer.getInt32(0, true)) {
    throw damaged(file.name);
  }
  return bytes;
}

/** Tapes and some tars pad a stream with zeros. Up to three of them may be the high bytes of its size. */
function possibleEnds(bytes: Uint8Array): number[] {
  const filled = bytes.findLastIndex(Boolean) + 1;
  const unpadded = [0, 1, 2, 3].map((zeros) => filled + zeros).filter((end) => end < bytes.length);
  return [bytes.length, ...unpadded.reverse()];
}

export function gunzip({ name, bytes }: InputFile, limit: number, onProgress?: OnProgress): InputFile {
  const failures: Error[] = [];
  for (const end of possibleEnds(bytes)) {
    try {
      const inside = inflateWhole({ name, bytes: bytes.subarray(0, end) }, limit, onProgress);
      return { name: name.replace(/\.gz$/i, ''), bytes: inside };
    } catch (error) {
      failures.push(asDamage(name, error));
      if (failures.at(-1)?.message !== damaged(name).message) break;
    }
  }
  throw failures.at(-1);
}
