/** Cameras store a photo as the sensor lay, and note in its EXIF orientation how to turn it. */
import type { Picture } from '../tables/table';

/** As a viewer shows it. From 5 on, rows are stored as columns. A value outside 2 to 8 changes nothing. */
export function upright(stored: Picture, orientation = 1): Picture {
  if (orientation < 2 || orientation > 8) return stored;
  const { channels } = stored;
  const isOnItsSide = orientation >= 5;
  const fromRight = [2, 3, 7, 8].includes(orientation);
  const fromBottom = [3, 4, 6, 7].includes(orientation);
  const [width, height] = isOnItsSide ? [stored.height, stored.width] : [stored.width, stored.height];
  const decode: Picture['decode'] = (range) => {
    const pixels = stored.decode(range);
    const turned = new Uint8Array(pixels.length);
    for (let y = 0, from = 0; y < stored.height; y++) {
      const row = fromBottom ? stored.height - 1 - y : y;
      for (let x = 0; x < stored.width; x++) {
        const column = fromRight ? stored.width - 1 - x : x;
        const to = channels * (isOnItsSide ? column * width + row : row * width + column);
        for (let channel = 0; channel < channels; channel++) turned[to + channel] = pixels[from++];
      }
    }
    return turned;
  };
  return { ...stored, width, height, decode };
}
