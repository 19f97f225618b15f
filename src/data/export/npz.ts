/** NumPy's .npz: a zip of .npy files (format 1.0). Nothing in it needs pickle. */
import { strToU8, zipSync } from 'fflate';

const DTYPES = {
  Uint8Array: '|u1',
  Int8Array: '|i1',
  Uint16Array: '<u2',
  Int16Array: '<i2',
  Uint32Array: '<u4',
  Int32Array: '<i4',
  BigInt64Array: '<i8',
  Float32Array: '<f4',
  Float64Array: '<f8',
};

type Numeric =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | BigInt64Array
  | Float32Array
  | Float64Array;
type Values = Numeric | readonly string[];

/** One-dimensional, unless a row-major shape is given. */
export type NpzArray = Values | { values: Values; shape: readonly number[] };

const MAGIC = [0x93, ...strToU8('NUMPY'), 1, 0];
const ALIGNMENT = 64;

function encode(values: Values): { dtype: string; data: Numeric } {
  if (ArrayBuffer.isView(values)) return { dtype: DTYPES[values[Symbol.toStringTag]], data: values };
  // NumPy's strings are UTF-32, padded with zeros to one length.
  const strings = values.map((text) => Array.from(text, (character) => character.codePointAt(0) ?? 0));
  const length = strings.reduce((longest, points) => Math.max(longest, points.length), 1);
  const data = new Uint32Array(strings.length * length);
  for (const [at, points] of strings.entries()) data.set(points, at * length);
  return { dtype: `<U${length}`, data };
}

function toNpy(array: NpzArray): Uint8Array {
  const { values, shape } = 'shape' in array ? array : { values: array, shape: [array.length] };
  if (shape.reduce((product, size) => product * size, 1) !== values.length) {
    throw new RangeError(`${values.length} values do not fill the shape [${shape}].`);
  }
  const { dtype, data } = encode(values);
  const description = `{'descr': '${dtype}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join('')}), }`;
  const preamble = MAGIC.length + 2;
  const start = Math.ceil((preamble + description.length + 1) / ALIGNMENT) * ALIGNMENT;
  const header = strToU8(`${description.padEnd(start - preamble - 1)}\n`);
  const file = new Uint8Array(start + data.byteLength);
  file.set([...MAGIC, header.length & 255, header.length >> 8, ...header]);
  file.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), start);
  return file;
}

export function toNpz(arrays: Record<string, NpzArray>): Uint8Array<ArrayBuffer> {
  const files = Object.entries(arrays).map(([name, array]) => [`${name}.npy`, toNpy(array)]);
  // A fixed date makes equal arrays give equal bytes.
  return zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0, 1) }) as Uint8Array<ArrayBuffer>;
}
