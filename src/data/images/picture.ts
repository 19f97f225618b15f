/** One PNG or JPEG file. The decoders are plain JavaScript, so the page and the command line get the same pixels. */
import { Unzlib } from 'fflate';
import type { ImageShape } from '../dataset';
import { asciiAt, type InputFile, isJpeg, isPng, viewOf } from '../files';
import type { Guesser } from '../guesses';
import { asDamage, damaged, InputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import type { Picture } from '../tables/table';
import { upright } from './upright';

const PALETTE = 3;
const ORIENTATION_TAG = 0x0112;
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

function readPng(file: InputFile, shape: ImageShape, { png }: Decoders) {
  if (file.bytes.length > HARMLESS_BYTES) refuseSurplus(file, shape);
  const read = png.decode(file.bytes, { checkCrc: true });
  if (read.width !== shape.width || read.height !== shape.height) throw damaged(file.name);
  return read;
}

const isAlpha = (at: number, { channels }: ImageShape) =>
  channels % 2 === 0 && at % channels === channels - 1;

function rangeOfPng(file: InputFile, shape: ImageShape, decoders: Decoders): [number, number] {
  const { data } = readPng(file, shape, decoders);
  let [low, high] = [Infinity, 0];
  for (let at = 0; at < data.length; at++) {
    if (isAlpha(at, shape)) continue;
    if (data[at] < low) low = data[at];
    if (data[at] > high) high = data[at];
  }
  return [low, high];
}

function decodePng(
  file: InputFile,
  shape: ImageShape,
  decoders: Decoders,
  range?: [number, number],
): Uint8Array {
  const { data, depth, palette, width, height } = readPng(file, shape, decoders);
  const isIndexed = file.bytes[25] === PALETTE;
  if (depth === 16) {
    const [low, high] = range ?? [0, 0];
    return new Uint8Array(data.length).map((_, at) =>
      high > low && !isAlpha(at, shape) ? Math.round((255 * (data[at] - low)) / (high - low)) : data[at] >> 8,
    );
  }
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
function jpegShape({ name, bytes }: InputFile): ImageShape & { isRgb: boolean } {
  const view = viewOf(bytes);
  let at = 2;
  let [isJfif, transform] = [false, -1];
  while (bytes[at + 1] >> 4 !== 0xc || [0xc4, 0xc8, 0xcc].includes(bytes[at + 1]) || bytes[at] !== 0xff) {
    if (at >= bytes.length) throw damaged(name);
    if (bytes[at + 1] === 0xe0 && asciiAt(bytes, at + 4, 4) === 'JFIF') isJfif = true;
    if (bytes[at + 1] === 0xee && asciiAt(bytes, at + 4, 5) === 'Adobe') transform = bytes[at + 15];
    at += bytes[at] !== 0xff || bytes[at + 1] === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  if (bytes[at + 1] > 0xc2)
    throw new InputError(`${name} is a lossless or arithmetic JPEG, which cannot be read. Save it as PNG.`);
  // As libjpeg decides it: JFIF means YCbCr, and else Adobe's marker or the components' names tell.
  const names = String.fromCharCode(bytes[at + 10], bytes[at + 13], bytes[at + 16]);
  return {
    isRgb: bytes[at + 9] === 3 && !isJfif && (transform < 0 ? names === 'RGB' : transform === 0),
    height: view.getUint16(at + 5),
    width: view.getUint16(at + 7),
    channels: bytes[at + 9] === 1 ? 1 : 3,
  };
}

function decodeJpeg(
  { name, bytes }: InputFile,
  shape: ImageShape,
  { jpeg }: Decoders,
  isRgb: boolean,
): Uint8Array {
  const limits = { maxResolutionInMP: LIMITS.picturePixels / 1e6, maxMemoryUsageInMB: 1500 };
  const { data, width, height } = jpeg.decode(bytes, {
    useTArray: true,
    formatAsRGBA: false,
    ...(isRgb && { colorTransform: false }),
    ...limits,
  });
  if (width !== shape.width || height !== shape.height) throw damaged(name);
  return shape.channels === 3 ? data : new Uint8Array(width * height).map((_, at) => data[3 * at]);
}

/** A PNG keeps its EXIF notes in a chunk, as a small TIFF directory. */
function pngOrientation(bytes: Uint8Array): number | undefined {
  const view = viewOf(bytes);
  for (let at = 8; at + 12 <= bytes.length; at += 12 + view.getUint32(at)) {
    if (asciiAt(bytes, at + 4, 4) !== 'eXIf') continue;
    const isLittle = bytes[at + 8] === 0x49;
    const directory = at + 8 + view.getUint32(at + 12, isLittle);
    for (let entry = 0; entry < view.getUint16(directory, isLittle); entry++) {
      const start = directory + 2 + 12 * entry;
      if (view.getUint16(start, isLittle) === ORIENTATION_TAG) return view.getUint16(start + 8, isLittle);
    }
  }
}

function orientationOf({ bytes }: InputFile, { imageMeta }: Decoders, guesser: Guesser): number | undefined {
  try {
    if (isJpeg(bytes)) return imageMeta(bytes).orientation;
    const orientation = pngOrientation(bytes) ?? 1;
    return orientation > 1 && guesser.takes('pngOrientation', 'turn PNG files as their EXIF orientation says')
      ? orientation
      : 1;
  } catch {
    // A damaged note does not spoil the pixels.
    return undefined;
  }
}

/** Reads only the header. Undefined if the file is neither PNG nor JPEG, whatever its name. */
export function openPicture(file: InputFile, decoders: Decoders, guesser: Guesser): Picture | undefined {
  if (!isPng(file.bytes) && !isJpeg(file.bytes)) return undefined;
  const guarded = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw asDamage(file.name, error);
    }
  };
  const { isRgb, ...shape } = guarded(() =>
    isPng(file.bytes) ? { ...pngShape(file), isRgb: false } : jpegShape(file),
  );
  if (shape.width * shape.height === 0) throw damaged(file.name);
  checkCount(
    `${file.name}, at ${shape.width} × ${shape.height},`,
    shape.width * shape.height,
    LIMITS.picturePixels,
    'pixels',
  );
  const asRgb =
    isRgb && guesser.takes('rgbJpeg', 'give JPEG files that are stored as RGB their true colours');
  const stored: Picture = {
    ...shape,
    file: file.bytes,
    decode: (range) =>
      guarded(() =>
        isPng(file.bytes)
          ? decodePng(file, shape, decoders, range)
          : decodeJpeg(file, shape, decoders, asRgb),
      ),
    ...(isPng(file.bytes) &&
      file.bytes[24] === 16 && { range: () => guarded(() => rangeOfPng(file, shape, decoders)) }),
  };
  return upright(stored, orientationOf(file, decoders, guesser));
}
