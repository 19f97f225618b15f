import { LRUCache } from 'lru-cache';
import type { ImageShape, Samples } from '../../data/dataset';

const recent = new WeakMap<Samples, LRUCache<number, HTMLCanvasElement>>();

export function pixelsOf(samples: Samples, { width, height, channels }: ImageShape, row: number): ImageData {
  const image = new ImageData(width, height);
  for (let at = 0; at < image.data.length; at++) {
    const [pixel, channel] = [at >> 2, at & 3];
    image.data[at] =
      channel === 3 ? 255 : samples.values[row * samples.width + pixel * channels + (channel % channels)];
  }
  return image;
}

function paint(samples: Samples, shape: ImageShape, row: number): HTMLCanvasElement {
  const { width, height } = shape;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(pixelsOf(samples, shape, row), 0, 0);
  return canvas;
}

/** One sample as an image that a canvas can draw. */
export function spriteOf(samples: Samples, shape: ImageShape, row: number): HTMLCanvasElement {
  const known = recent.get(samples) ?? new LRUCache<number, HTMLCanvasElement>({ max: 1500 });
  const sprite = known.get(row) ?? paint(samples, shape, row);
  recent.set(samples, known.set(row, sprite));
  return sprite;
}
