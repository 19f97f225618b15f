/** Brings pixels to bytes, and pictures to one size. */
import type { ImageShape } from '../dataset';
import type { Guesser } from '../guesses';

/** Pictures with nothing brighter than this look black, and were not meant for a scale of 255. */
export const NEARLY_BLACK = 63;
export const WOULD_STRETCH = 'scale the pixels by their own range';

export function stretchNotice(low: number, high: number): string {
  const [from, to] = [low, high].map((value) =>
    Number.isInteger(value) ? value : Number(value.toPrecision(3)),
  );
  return `The pixels run from ${from} to ${to}, and were stretched to run from 0 to 255.`;
}

/** Bytes stay, shares of 1 become bytes, and any other range is stretched to fit. */
export function byteScale(
  low: number,
  high: number,
  guesser: Guesser,
  notices: string[],
): (value: number) => number {
  if (low >= 0 && high <= 1) return (value) => Math.round(255 * value);
  const isDark = low >= 0 && high <= NEARLY_BLACK && high > low && guesser.takes('pixelRange', WOULD_STRETCH);
  if (low >= 0 && high <= 255 && !isDark) return Math.round;
  notices.push(stretchNotice(low, high));
  return (value) => Math.round((255 * (value - low)) / (high - low));
}

/** Grey, red, green or blue at one pixel, with what is transparent shown on white. */
function channelReader(pixels: Uint8Array, channels: number, channel: number): (pixel: number) => number {
  const own = channels < 3 ? 0 : channel;
  if (channels % 2 === 1) return (pixel) => pixels[pixel * channels + own];
  return (pixel) => 255 - ((255 - pixels[pixel * channels + own]) * pixels[(pixel + 1) * channels - 1]) / 255;
}

/** How much of the old pixel `from` lies in the new pixel `to`, where both sides are `before × after` long. */
const overlap = (from: number, to: number, before: number, after: number) =>
  Math.min((from + 1) * after, (to + 1) * before) - Math.max(from * after, to * before);

/** Each new pixel is the mean of the area that it covers. */
export function resize(pixels: Uint8Array, from: ImageShape, to: ImageShape): Uint8Array {
  if (from.height === to.height && from.width === to.width && from.channels === to.channels) return pixels;
  const resized = new Uint8Array(to.height * to.width * to.channels);
  for (let channel = 0; channel < to.channels; channel++) {
    const valueAt = channelReader(pixels, from.channels, channel);
    for (let at = 0; at < to.height * to.width; at++) {
      const [row, column] = [Math.floor(at / to.width), at % to.width];
      let total = 0;
      for (
        let y = Math.floor((row * from.height) / to.height);
        y * to.height < (row + 1) * from.height;
        y++
      ) {
        const tall = overlap(y, row, from.height, to.height);
        for (
          let x = Math.floor((column * from.width) / to.width);
          x * to.width < (column + 1) * from.width;
          x++
        )
          total += tall * overlap(x, column, from.width, to.width) * valueAt(y * from.width + x);
      }
      resized[at * to.channels + channel] = Math.round(total / (from.height * from.width));
    }
  }
  return resized;
}
