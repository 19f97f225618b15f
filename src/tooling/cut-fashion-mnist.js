/**
 * Cuts public/fashion-mnist/ from the four official files: the first images of each class, in
 * their official order.
 *
 *   node src/tooling/cut-fashion-mnist.js FOLDER
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

const IMAGE_BYTES = 28 * 28;
const SPLITS = [
  { official: 't10k', name: 'test', perClass: 200 },
  { official: 'train', name: 'train', perClass: 1000 },
];

/**
 * Writes the given rows of an IDX file, whose second word is its number of rows.
 * @param {string} name
 * @param {Buffer} source
 * @param {number[]} rows
 * @param {number} rowBytes
 */
function writeRows(name, source, rows, rowBytes) {
  const start = 4 + 4 * source[3];
  const header = Buffer.from(source.subarray(0, start));
  header.writeUInt32BE(rows.length, 4);
  const kept = rows.map((row) => source.subarray(start + row * rowBytes, start + (row + 1) * rowBytes));
  const target = new URL(`../../public/fashion-mnist/${name}.idx.bin`, import.meta.url);
  writeFileSync(target, gzipSync(Buffer.concat([header, ...kept]), { level: 9 }));
}

const folder = process.argv[2];
if (!folder) {
  console.error('Usage: node src/tooling/cut-fashion-mnist.js FOLDER (with the four official .gz files)');
  process.exit(2);
}

for (const { official, name, perClass } of SPLITS) {
  const images = gunzipSync(readFileSync(join(folder, `${official}-images-idx3-ubyte.gz`)));
  const labels = gunzipSync(readFileSync(join(folder, `${official}-labels-idx1-ubyte.gz`)));
  const seen = new Array(10).fill(0);
  const rows = [...labels.subarray(8)].flatMap((label, row) => (seen[label]++ < perClass ? [row] : []));
  writeRows(`${name}-images`, images, rows, IMAGE_BYTES);
  writeRows(`${name}-labels`, labels, rows, 1);
}
