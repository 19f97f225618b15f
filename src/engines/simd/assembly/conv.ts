/**
 * A 5 × 5 convolution, activation and 2 × 2 max-pooling as one layer. Channels vary fastest, so each
 * of a patch's five lines is contiguous and is read in place. Only the position that wins its pooling
 * window has a gradient, so the backward pass does a quarter of the usual work.
 */
import { addWinningPatches, convolveWindow, SIDE, spreadFilter } from './conv-kernels';
import { Activations, Layer } from './layer';
import { bytes, floats, zeros } from './memory';
import { Optimiser } from './optimiser';
import { backThroughActivation, sumColumns } from './vectors';

function pooledSide(side: i32): i32 {
  return (side - SIDE + 1) / 2;
}

export class Conv extends Layer {
  /** For each output, where its winning patch starts, in bytes from the start of its image. */
  private readonly winners: usize;
  private readonly gradient: usize;
  /** The backward pass holds weights and their gradient as [filter, y, line], with lines padded to 8. */
  private readonly paddedLine: i32;
  private readonly weightsByFilter: usize;
  private readonly gradientByFilter: usize;

  constructor(
    input: Activations,
    readonly height: i32,
    readonly width: i32,
    readonly channels: i32,
    readonly filters: i32,
    readonly leak: f32,
    readonly weightsAt: i32,
    readonly biasAt: i32,
  ) {
    super(input, new Activations(input.capacity, pooledSide(height) * pooledSide(width) * filters, false));
    const paddedLine = (SIDE * channels + 7) & ~7;
    this.paddedLine = paddedLine;
    this.winners = floats(input.capacity * this.output.width);
    this.gradient = floats(SIDE * SIDE * channels * filters);
    this.weightsByFilter = zeros(filters * SIDE * paddedLine);
    this.gradientByFilter = floats(filters * SIDE * paddedLine);
  }

  forward(weights: usize, rows: i32, _isTraining: bool): void {
    const filters = this.filters;
    const right = bytes(this.channels);
    const down = usize(this.width) * right;
    for (let filter = 0; filter < filters; filter += 8) {
      const kernel = weights + bytes(this.weightsAt + filter);
      const bias = weights + bytes(this.biasAt + filter);
      let at = bytes(filter);
      for (let row = 0; row < rows; row++) {
        const image = this.input.values + bytes(row * this.input.width);
        for (let y = 0; y < pooledSide(this.height); y++) {
          for (let x = 0; x < pooledSide(this.width); x++, at += bytes(filters)) {
            const corner = usize(2 * y) * down + usize(2 * x) * right;
            convolveWindow(
              this.output.values + at,
              this.winners + at,
              image,
              corner,
              right,
              down,
              kernel,
              bias,
              filters,
              filters - filter,
              this.leak,
            );
          }
        }
      }
    }
  }

  backward(optimiser: Optimiser, rows: i32): void {
    const input = this.input;
    const output = this.output;
    const filters = this.filters;
    const windows = output.width / filters;
    const down = bytes(this.width * this.channels);
    const line = bytes(this.paddedLine);
    backThroughActivation(output.gradient, output.values, rows * output.width, this.leak);
    memory.fill(this.gradientByFilter, 0, usize(filters * SIDE) * line);
    if (input.gradient) {
      memory.fill(input.gradient, 0, bytes(rows * input.width));
      this.reorder(optimiser.weights + bytes(this.weightsAt), this.weightsByFilter, true);
    }
    for (let row = 0; row < rows; row++) {
      const image = bytes(row * input.width);
      for (let filter = 0; filter < filters; filter++) {
        const errors = output.gradient + bytes(row * output.width + filter);
        const winners = this.winners + bytes(row * output.width + filter);
        const own = usize(filter * SIDE) * line;
        addWinningPatches(
          this.gradientByFilter + own,
          line,
          input.values + image,
          down,
          errors,
          winners,
          windows,
          filters,
        );
        if (!input.gradient) continue;
        spreadFilter(
          this.weightsByFilter + own,
          line,
          input.gradient + image,
          down,
          errors,
          winners,
          windows,
          filters,
        );
      }
    }
    this.reorder(this.gradient, this.gradientByFilter, false);
    optimiser.descend(this.weightsAt, SIDE * SIDE * this.channels * filters, this.gradient);
    sumColumns(this.gradient, output.gradient, rows * windows, filters);
    optimiser.descend(this.biasAt, filters, this.gradient);
  }

  /** Copies between the model's layout, [y, line, filter], and the one by filter. */
  private reorder(usual: usize, byFilter: usize, toByFilter: bool): void {
    for (let y = 0; y < SIDE; y++) {
      for (let along = 0; along < SIDE * this.channels; along++) {
        for (let filter = 0; filter < this.filters; filter++, usual += 4) {
          const other = byFilter + bytes((filter * SIDE + y) * this.paddedLine + along);
          if (toByFilter) store<f32>(other, load<f32>(usual));
          else store<f32>(usual, load<f32>(other));
        }
      }
    }
  }
}
