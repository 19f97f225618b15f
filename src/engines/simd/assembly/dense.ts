import { Activations, Layer } from './layer';
import { bytes, floats, zeros } from './memory';
import { Optimiser } from './optimiser';
import { multiply } from './product';
import { multiplySparse, STRIP_COLUMNS } from './sparse-product';
import { activate, backThroughActivation, sumColumns, transpose } from './vectors';

/** The gradient is made and used for this many inputs at a time, so it never leaves the cache. */
const GRADIENT_ROWS = 16;

/** C ← start + A · B, by the kernel that suits A. */
function product(
  hasManyZeros: bool,
  c: usize,
  start: usize,
  a: usize,
  rowStride: usize,
  depthStride: usize,
  b: usize,
  rows: i32,
  depth: i32,
  columns: i32,
): void {
  // Listing A's terms pays only if the list is used for several strips.
  if (hasManyZeros && columns >= 2 * STRIP_COLUMNS) {
    multiplySparse(c, start, a, rowStride, depthStride, b, rows, depth, columns);
  } else {
    multiply(c, start, a, rowStride, depthStride, b, rows, depth, columns);
  }
}

/** The products of a matrix laid out as [input, output], whether it is trained or constant. */
export abstract class Linear extends Layer {
  protected readonly zeroRow: usize;
  private readonly transposed: usize;

  constructor(input: Activations, output: Activations) {
    super(input, output);
    this.zeroRow = zeros(max(input.width, output.width));
    this.transposed = input.gradient ? floats(input.width * output.width) : 0;
  }

  protected project(matrix: usize, bias: usize, rows: i32): void {
    const input = this.input;
    const output = this.output;
    const down = bytes(input.width);
    product(
      input.hasManyZeros,
      output.values,
      bias,
      input.values,
      down,
      4,
      matrix,
      rows,
      input.width,
      output.width,
    );
  }

  protected projectBack(matrix: usize, rows: i32): void {
    const input = this.input;
    const output = this.output;
    if (!input.gradient) return;
    const down = bytes(output.width);
    transpose(this.transposed, matrix, input.width, output.width);
    product(
      output.hasManyZeros,
      input.gradient,
      this.zeroRow,
      output.gradient,
      down,
      4,
      this.transposed,
      rows,
      output.width,
      input.width,
    );
  }
}

export class Dense extends Linear {
  private readonly gradient: usize;

  /** A leak of 1 means no activation. */
  constructor(
    input: Activations,
    outputs: i32,
    readonly leak: f32,
    readonly weightsAt: i32,
    readonly biasAt: i32,
  ) {
    super(input, new Activations(input.capacity, outputs, leak === 0));
    this.gradient = floats(GRADIENT_ROWS * outputs);
  }

  forward(weights: usize, rows: i32, _isTraining: bool): void {
    this.project(weights + bytes(this.weightsAt), weights + bytes(this.biasAt), rows);
    if (this.leak !== 1) activate(this.output.values, rows * this.output.width, this.leak);
  }

  backward(optimiser: Optimiser, rows: i32): void {
    const output = this.output;
    if (this.leak !== 1)
      backThroughActivation(output.gradient, output.values, rows * output.width, this.leak);
    this.projectBack(optimiser.weights + bytes(this.weightsAt), rows);
    this.learn(optimiser, rows);
  }

  /** Updates the weights, and passes nothing back. */
  learn(optimiser: Optimiser, rows: i32): void {
    const input = this.input;
    const outputs = this.output.width;
    const errors = this.output.gradient;
    for (let first = 0; first < input.width; first += GRADIENT_ROWS) {
      const count = min(GRADIENT_ROWS, input.width - first);
      const columns = input.values + bytes(first);
      product(
        input.hasManyZeros,
        this.gradient,
        this.zeroRow,
        columns,
        4,
        bytes(input.width),
        errors,
        count,
        rows,
        outputs,
      );
      optimiser.descend(this.weightsAt + first * outputs, count * outputs, this.gradient);
    }
    sumColumns(this.gradient, errors, rows, outputs);
    optimiser.descend(this.biasAt, outputs, this.gradient);
  }
}
