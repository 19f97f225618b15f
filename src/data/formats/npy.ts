/** One NumPy array. Its header is checked first, and nothing is ever unpickled. */
import { asciiAt, bufferOf, type InputFile, viewOf } from '../files';
import { asDamage, damaged, InputError } from '../input-error';

export interface NpyHeader {
  name: string;
  shape: number[];
  /** NumPy's letter for it: f, i, u, b, U or S. Anything else cannot be read. */
  kind: string;
}

export interface NpyArray extends NpyHeader {
  /** By its place in row-major order. */
  at(index: number): number | string | boolean;
}

const LONGEST_HEADER = 10_000;

function readHeader({ name, bytes }: InputFile) {
  if (bytes.length < 12) throw damaged(name);
  const start =
    bytes[6] === 1 ? 10 + viewOf(bytes).getUint16(8, true) : 12 + viewOf(bytes).getUint32(8, true);
  const text = asciiAt(bytes, 10, Math.min(start - 10, LONGEST_HEADER));
  const sizes = /'shape': *\(([\d, L]*)\)/.exec(text)?.[1];
  if (sizes === undefined) throw damaged(name);
  const [, order = '', kind = 'V', size = '0'] = /'descr': *'([<>|])(\w)(\d*)/.exec(text) ?? [];
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  return { name, shape, kind, order, start, itemBytes: Number(size) * (kind === 'U' ? 4 : 1), text };
}

export const npyHeader = (file: InputFile): NpyHeader => readHeader(file);

function refuseKind({ name, kind, order }: ReturnType<typeof readHeader>): void {
  if (kind === 'O') {
    throw new InputError(
      `${name} holds pickled Python objects, which are never unpickled here. Save it as numbers, or as text with .astype(str).`,
    );
  }
  if (order === '>') throw new InputError(`${name} is big-endian. Save it again after .astype(float).`);
  if (!'fiubUS'.includes(kind))
    throw new InputError(`${name} holds records, dates or complex numbers. Save plain numbers or text.`);
}

/** The library overflows the stack on long arrays of text, and has no reader for byte strings. */
function textReader(data: Uint8Array, kind: string, itemBytes: number): (index: number) => string {
  const decoder = new TextDecoder();
  const view = viewOf(data);
  return (index) => {
    const start = index * itemBytes;
    if (kind === 'S') return decoder.decode(data.subarray(start, start + itemBytes)).replaceAll('\0', '');
    let text = '';
    for (let at = start; at < start + itemBytes && view.getUint32(at, true) > 0; at += 4)
      text += String.fromCodePoint(Math.min(view.getUint32(at, true), 0x10ffff));
    return text;
  };
}

/** Where the element at a row-major place lies in a column-major array, as pandas often saves them. */
function inColumnOrder(shape: number[], index: number): number {
  let place = 0;
  let rest = index;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    place = place * shape[axis] + (rest % shape[axis]);
    rest = Math.floor(rest / shape[axis]);
  }
  return place;
}

export async function readNpy(file: InputFile): Promise<NpyArray> {
  const header = readHeader(file);
  const { name, shape, kind, start, itemBytes, text } = header;
  refuseKind(header);
  if (shape.includes(0) || itemBytes === 0) throw new InputError(`${name} is an empty array.`);
  if (start + shape.reduce((product, size) => product * size, itemBytes) !== file.bytes.length)
    throw damaged(name);

  let at: NpyArray['at'];
  if (kind === 'U' || kind === 'S') at = textReader(file.bytes.subarray(start), kind, itemBytes);
  else {
    const { parse } = await import('npyjs');
    try {
      const data = parse(bufferOf(file.bytes)).data as unknown as ArrayLike<number | bigint | boolean>;
      at = kind === 'b' ? (index) => Boolean(data[index]) : (index) => Number(data[index]);
    } catch (error) {
      throw asDamage(name, error);
    }
  }
  const isColumnMajor = /'fortran_order': *True/.test(text);
  return { name, shape, kind, at: isColumnMajor ? (index) => at(inColumnOrder(shape, index)) : at };
}
