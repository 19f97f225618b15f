import { floats } from './memory';
import { Optimiser } from './optimiser';
import { panelStride, panelsOf, rowBytes } from './panels';

/** A batch of rows that one layer writes and later ones read. */
export class Activations {
  readonly values: usize;
  /** The loss's gradient with respect to `values`; 0 for the data, which needs none. */
  gradient: usize;
  readers: i32 = 0;

  constructor(
    readonly capacity: i32,
    readonly width: i32,
    readonly hasManyZeros: bool,
    needsGradient: bool = true,
    readonly size: i32 = capacity * width,
  ) {
    this.values = floats(size);
    this.gradient = needsGradient ? floats(size) : 0;
  }
}

/**
 * A batch of images inside a ResNet: a matrix in panels, with a row for each pixel of each image and a
 * column for each channel. The columns that fill up the last panel hold zeros.
 */
export class Planes extends Activations {
  readonly panels: i32;
  readonly stride: usize;

  constructor(
    capacity: i32,
    readonly down: i32,
    readonly across: i32,
    readonly channels: i32,
    needsGradient: bool = true,
  ) {
    const stride = panelStride(capacity * down * across);
    super(capacity, down * across * channels, false, needsGradient, panelsOf(channels) * i32(stride >> 2));
    this.panels = panelsOf(channels);
    this.stride = stride;
  }

  get pixels(): i32 {
    return this.down * this.across;
  }

  /** Where a number lies, in bytes from the start of the values or of the gradient. */
  offset(pixel: i32, channel: i32): usize {
    return usize(channel >> 3) * this.stride + rowBytes(pixel) + 4 * usize(channel & 7);
  }
}

export abstract class Layer {
  private readonly reader: i32;

  constructor(
    readonly input: Activations,
    readonly output: Activations,
  ) {
    this.reader = ++input.readers;
  }

  /** Where a shortcut parts from its path, two layers read one input, and the earlier adds to its gradient. */
  protected get addsToGradient(): bool {
    return this.reader < this.input.readers;
  }

  abstract forward(weights: usize, rows: i32, isTraining: bool): void;

  /** From the output's gradient, which it may overwrite, writes the input's and updates the weights. */
  abstract backward(optimiser: Optimiser, rows: i32): void;
}
