import { floats } from './memory';
import { Optimiser } from './optimiser';

/** A batch of rows that one layer writes and the next one reads. */
export class Activations {
  readonly values: usize;
  /** The loss's gradient with respect to `values`; 0 for the data, which needs none. */
  readonly gradient: usize;

  constructor(
    readonly capacity: i32,
    readonly width: i32,
    readonly hasManyZeros: bool,
    needsGradient: bool = true,
  ) {
    this.values = floats(capacity * width);
    this.gradient = needsGradient ? floats(capacity * width) : 0;
  }
}

export abstract class Layer {
  constructor(
    readonly input: Activations,
    readonly output: Activations,
  ) {}

  abstract forward(weights: usize, rows: i32): void;

  /** From the output's gradient, which it may overwrite, writes the input's and updates the weights. */
  abstract backward(optimiser: Optimiser, rows: i32): void;
}
