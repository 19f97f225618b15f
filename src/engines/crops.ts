/** Augmentation: pad an image with black, crop it back at random, and mirror it half of the time. */
import type { Random } from '../math/random';

export type Augment = 'none' | 'crop-flip';

const PADDING = 4;

/**
 * Three numbers for each image of an epoch: down, right, and 1 to flip. The network then sees, at
 * (y, x), the pixel at (y + down, x + right), with x counted from the other side if it is flipped.
 */
export function drawCrops(count: number, random: Random): Int8Array {
  return new Int8Array(3 * count).map((_, at) =>
    at % 3 < 2 ? Math.floor((2 * PADDING + 1) * random()) - PADDING : Number(random() < 0.5),
  );
}
