/** The layers that heads with constant prototypes are made of. */
import { Linear } from './dense';
import { Activations, Layer } from './layer';
import { bytes, floats } from './memory';
import { Optimiser } from './optimiser';
import { addScaled, dot, length, scale } from './vectors';

const SHORTEST_FEATURES: f32 = 1e-12;

export class Prototypes extends Linear {
  constructor(
    input: Activations,
    classes: i32,
    readonly prototypes: usize,
    readonly bias: usize,
  ) {
    super(input, new Activations(input.capacity, classes, false));
  }

  forward(_weights: usize, rows: i32, _isTraining: bool): void {
    this.project(this.prototypes, this.bias ? this.bias : this.zeroRow, rows);
  }

  backward(_optimiser: Optimiser, rows: i32): void {
    this.projectBack(this.prototypes, rows);
  }
}

/** Gives every row the same length, β, which is trained; or 1, if `scaleAt` is negative. */
export class Rescale extends Layer {
  private readonly gradient: usize = floats(1);

  constructor(
    input: Activations,
    readonly scaleAt: i32,
  ) {
    super(input, new Activations(input.capacity, input.width, false));
  }

  forward(weights: usize, rows: i32, _isTraining: bool): void {
    const width = this.input.width;
    const beta = this.beta(weights);
    for (let at: usize = 0; at < bytes(rows * width); at += bytes(width)) {
      const row = this.input.values + at;
      scale(this.output.values + at, row, beta / max(length(row, width), SHORTEST_FEATURES), width);
    }
  }

  backward(optimiser: Optimiser, rows: i32): void {
    const width = this.input.width;
    const beta = this.beta(optimiser.weights);
    let betaGradient: f32 = 0;
    for (let at: usize = 0; at < bytes(rows * width); at += bytes(width)) {
      const row = this.input.values + at;
      const error = this.output.gradient + at;
      const size = max(length(row, width), SHORTEST_FEATURES);
      const along = dot(row, error, width) / size;
      betaGradient += along;
      if (!this.input.gradient) continue;
      if (size > SHORTEST_FEATURES) addScaled(error, row, -along / size, width);
      scale(this.input.gradient + at, error, beta / size, width);
    }
    store<f32>(this.gradient, betaGradient);
    if (this.scaleAt >= 0) optimiser.descend(this.scaleAt, 1, this.gradient);
  }

  private beta(weights: usize): f32 {
    return this.scaleAt < 0 ? 1 : load<f32>(weights + bytes(this.scaleAt));
  }
}
