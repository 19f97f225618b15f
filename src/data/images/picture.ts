/** One PNG or JPEG file. The decoders are plain JavaScript, so the page and the command line get the same pixels. */
import { Unzlib } from 'fflate';
import type { ImageShape } from '../dataset';
import { asciiAt, type InputFile, isJpeg, isPng, viewOf } from '../files';
import { asDamage, damaged, InputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import type { Picture } from '../tables/table';
import { upright } from './upright';

const PALETTE = 3;
/** Smaller files cannot inflate past what a picture within the limit needs. */
const HARMLESS_BYTES = 200_000;

export async function pictureDecoders() {
  const [png, jpeg, { imageMeta }] = await Promise.all([
    import('fast-png'),
    import('jpeg-js'),
    import('image-meta'),
  ]);
  return { png, jpeg: jpeg.default, imageMeta };
}

type Decoders = Awaited<ReturnType<typeof pictureDecoders>>;

function pngShape({ name, bytes }: InputFile): ImageShape {
  const [depth, colour, , , interlaced] = bytes.subarray(24, 29);
  if (interlaced && depth < 8)
    throw new InputError(
      `${name} is an interlaced PNG of under 8 bits, which cannot be read. Save it again without interlacing.`,
    );
  const view = viewOf(bytes);
  // A palette may be transparent, so it always gets four channels.
  const channels = colour === PALETTE ? 4 : (colour & 2 ? 3 : 1) + (colour & 4 ? 1 : 0);
  return { width: view.getUint32(16), height: view.getUint32(20), channels };
}

/** The library inflates whatever it is given, whatever size the picture declares. */
function refuseSurplus({ name, bytes }: InputFile, { height, width }: ImageShape): void {
  let room = 2 * height * (1 + 8 * width);
  const stream = new Unzlib((chunk) => {
    room -= chunk.length;
    if (room < 0) throw damaged(name);
  });
  for (let at = 8; at + 12 <= bytes.length; at += 12 + viewOf(bytes).getUint32(at)) {
    if (asciiAt(bytes, at + 4, 4) !== 'IDAT') continue;
    const data = bytes.subarray(at + 8, at + 8 + viewOf(bytes).getUint32(at));
    for (let from = 0; from < data.length; from += 32_768) stream.push(data.subarray(from, from + 32_768));
  }
}

function decodePng(file: InputFile, shape: ImageShape, { png }: Decoders): Uint8Array {
  if (file.bytes.length > HARMLESS_BYTES) refuseSurplus(file, shape);
  const { data, depth, palette, width, height } = png.decode(file.bytes, { checkCrc: true });
  const isIndexed = file.bytes[25] === PALETTE;
  if (width !== shape.width || height !== shape.height) throw damaged(file.name);
  if (depth === 16) return new Uint8Array(data.length).map((_, at) => data[at] >> 8);
  if (depth === 8 && !isIndexed) return data as Uint8Array;
  const pixels = new Uint8Array(height * width * shape.channels).fill(255);
  const [rowBytes, most] = [Math.ceil((width * depth) / 8), 2 ** depth - 1];
  for (let pixel = 0; pixel < height * width; pixel++) {
    const bit = (pixel % width) * depth;
    const value = (data[Math.floor(pixel / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & most;
    if (isIndexed) pixels.set(palette?.[value] ?? [0, 0, 0], 4 * pixel);
    else pixels[pixel] = (255 * value) / most;
  }
  return pixels;
}

/** From the frame header, which follows a chain of other segments. */
function jpegShape({ name, bytes }: InputFile): ImageShape {
  const view = viewOf(bytes);
  let at = 2;
  while (bytes[at + 1] >> 4 !== 0xc || [0xc4, 0xc8, 0xcc].includes(bytes[at + 1]) || bytes[at] !== 0xff) {
    if (at >= bytes.length) throw damaged(name);
    at += bytes[at] !== 0xff || bytes[at + 1] === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  if (bytes[at + 1] > 0xc2)
    throw new InputError(`${name} is a lossless or arithmetic JPEG, which cannot be read. Save it as PNG.`);
  return {
    height: view.getUint16(at + 5),
    width: view.getUint16(at + 7),
    channels: bytes[at + 9] === 1 ? 1 : 3,
  };
}

function decodeJpeg({ name, bytes }: InputFile, shape: ImageShape, { jpeg }: Decoders): Uint8Array {
  const limits = { maxResolutionInMP: LIMITS.picturePixels / 1e6, maxMemoryUsageInMB: 1500 };
  const { data, width, height } = jpeg.decode(bytes, { useTArray: true, formatAsRGBA: false, ...limits });
  if (width !== shape.width || height !== shape.height) throw damaged(name);
  return shape.channels === 3 ? data : new Uint8Array(width * height).map((_, at) => data[3 * at]);
}

function orientationOf({ bytes }: InputFile, { imageMeta }: Decoders): number | undefined {
  try {
    return isJpeg(bytes) ? imageMeta(bytes).orientation : undefined;
  } catch {
    // A damaged note does not spoil the pixels.
    return undefined;
  }
}

/** Reads only the header. Undefined if the file is neither PNG nor JPEG, whatever its name. */
export function openPicture(file: InputFile, decoders: Decoders): Picture | undefined {
  if (!isPng(file.bytes) && !isJpeg(file.bytes)) return undefined;
  const [readShape, decode] = isPng(file.bytes) ? [pngShape, decodePng] : [jpegShape, decodeJpeg];
  const guarded = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw asDamage(file.name, error);
    }
  };
  const shape = guarded(() => readShape(file));
  if (shape.width * shape.height === 0) throw damaged(file.name);
  checkCount(
    `${file.name}, at ${shape.width} × ${shape.height},`,
    shape.width * shape.height,
    LIMITS.picturePixels,
    'pixels',
  );
  const stored = { ...shape, decode: () => guarded(() => decode(file, shape, decoders)) };
  return upright(stored, orientationOf(file, decoders));
}
