import { readdirSync, readFileSync, statSync } from 'node:fs';
import { crc32, deflateSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';

export const fileOf = (name, content) => ({
  name,
  bytes: typeof content === 'string' ? strToU8(content) : new Uint8Array(content),
});

/** A file of the fixtures folder, or all files below a folder there, named as a user would give them. */
export function fixture(path) {
  const whole = `src/data/fixtures/${path}`;
  const name = path.split('/').at(-1);
  if (statSync(whole).isFile()) return [fileOf(name, readFileSync(whole))];
  return readdirSync(whole)
    .sort()
    .flatMap((child) => fixture(`${path}/${child}`))
    .map((file) => ({ ...file, name: `${name}/${file.name}` }));
}

/** A grey PNG, from its rows of pixels. It may declare another size. */
export function png(rows, width = rows[0].length, height = rows.length) {
  const word = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return [word(data.length), body, word(crc32(body))];
  };
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    ...chunk('IHDR', Buffer.concat([word(width), word(height), Buffer.from([8, 0, 0, 0, 0])])),
    ...chunk('IDAT', deflateSync(Buffer.from(rows.flatMap((row) => [0, ...row])))),
    ...chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** Matches an InputError with this message, as `toThrow`'s argument. */
export const refusal = (expect, message) =>
  expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) });

export function idx(shape, data) {
  const header = Buffer.alloc(4 + 4 * shape.length);
  header.set([0, 0, 8, shape.length]);
  for (const [axis, size] of shape.entries()) header.writeUInt32BE(size, 4 + 4 * axis);
  return Buffer.concat([header, Buffer.from(data)]);
}

/** Four IDX files of 2 × 3 images that begin with MNIST's labels. */
export function mnistFiles() {
  const pixels = (count) => Array.from({ length: 6 * count }, (_, at) => at);
  return [
    fileOf('train-images-idx3-ubyte', idx([10, 2, 3], pixels(10))),
    fileOf('train-labels-idx1-ubyte', idx([10], [5, 0, 4, 1, 9, 2, 1, 3, 1, 4])),
    fileOf('t10k-images-idx3-ubyte', idx([2, 2, 3], pixels(2))),
    fileOf('t10k-labels-idx1-ubyte', idx([2], [7, 2])),
  ];
}

/** A record whose planes are all 10, 20 and 30, but for the second red pixel, which is 11. */
export function cifarRecord(...labels) {
  const planes = [10, 20, 30].map((value) => Buffer.alloc(1024, value));
  planes[0][1] = 11;
  return Buffer.concat([Buffer.from(labels), ...planes]);
}

export function cifar10Files() {
  const names = ['test_batch', ...[1, 2, 3, 4, 5].map((batch) => `data_batch_${batch}`)];
  return names.map((name, label) => fileOf(`cifar-10-batches-bin/${name}.bin`, cifarRecord(label)));
}

export function tar(files) {
  const blocks = files.flatMap(({ name, bytes }) => {
    const header = Buffer.alloc(512);
    header.write(name);
    header.write(bytes.length.toString(8).padStart(11, '0'), 124);
    header.write('0', 156);
    header.write('ustar', 257);
    const sum = header.fill(' ', 148, 156).reduce((total, byte) => total + byte);
    header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
    return [header, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export const zip = (files) =>
  zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])), { mtime: new Date(2000, 0, 1) });
