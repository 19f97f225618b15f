import { bytes, floats } from './memory';

/** Shifts and mirrors an image as ../../crops.ts describes. */
export class Cropper {
  private readonly original: usize;

  constructor(
    readonly height: i32,
    readonly width: i32,
    readonly channels: i32,
    readonly black: f32,
  ) {
    this.original = floats(height * width * channels);
  }

  /** In place. `crop` points at three i8. */
  apply(image: usize, crop: usize): void {
    const width = this.width;
    const pixel = bytes(this.channels);
    const black = this.black;
    const down = i32(load<i8>(crop));
    const right = i32(load<i8>(crop, 1));
    const flips = load<i8>(crop, 2) !== 0;
    memory.copy(this.original, image, usize(this.height * width) * pixel);
    for (let y = down; y < this.height + down; y++) {
      for (let along = 0; along < width; along++) {
        const x = (flips ? width - 1 - along : along) + right;
        const isInside = u32(y) < u32(this.height) && u32(x) < u32(width);
        let source = this.original + usize(y * width + x) * pixel;
        for (const end = image + pixel; image < end; image += 4, source += 4)
          store<f32>(image, isInside ? load<f32>(source) : black);
      }
    }
  }
}
