/** Batch normalisation, as `Norm` in ../../layers.ts defines it, and the ReLU that may follow. */
import { Layer, Planes } from './layer';
import { bytes, zeros } from './memory';
import { Optimiser } from './optimiser';
import { PANEL_COLUMNS, rowBytes } from './panels';
import { addProduct } from './vectors';

const EPSILON: f32 = 1e-5;
const MOMENTUM: f32 = 0.1;
/** So many pixels at a time: they stay in the cache for both halves of a panel, and sums by block round less. */
const BLOCK = 128;

function addTo(total: usize, value: v128): void {
  v128.store(total, f32x4.add(v128.load(total), value));
}

export class BatchNorm extends Layer {
  private readonly planes: Planes;
  /** The channels, with those that fill up the last panel. Each array below has a number for each. */
  private readonly columns: i32;
  private readonly means: usize;
  /** 1 / √(variance + ε), and that times the trained scale. */
  private readonly inverses: usize;
  private readonly factors: usize;
  private readonly biases: usize;
  /** Two sums over the batch, of different things on the way forward and back. */
  private readonly sums: usize;
  private readonly products: usize;
  private usesBatch: bool = false;

  constructor(
    input: Planes,
    readonly isActivated: bool,
    readonly scaleAt: i32,
    readonly biasAt: i32,
    readonly statisticsAt: i32,
  ) {
    super(input, new Planes(input.capacity, input.down, input.across, input.channels, !input.gradient));
    const columns = input.panels * PANEL_COLUMNS;
    this.planes = input;
    this.columns = columns;
    this.means = zeros(columns);
    this.inverses = zeros(columns);
    this.factors = zeros(columns);
    this.biases = zeros(columns);
    this.sums = zeros(columns);
    this.products = zeros(columns);
    // The gradient is passed back in place.
    if (input.gradient) this.output.gradient = input.gradient;
  }

  forward(weights: usize, rows: i32, isTraining: bool): void {
    const planes = this.planes;
    const count = rows * planes.pixels;
    this.usesBatch = isTraining && count > 1;
    if (this.usesBatch) this.sumDeviations(count);
    for (let channel = 0; channel < planes.channels; channel++) this.settle(weights, channel, f32(count));

    const floor = f32x4.splat(this.isActivated ? 0 : -Infinity);
    const toOutput = this.output.values - planes.values;
    for (let first = 0; first < count; first += BLOCK) {
      for (let channel = 0; channel < this.columns; channel += 4) {
        const mean = v128.load(this.means + bytes(channel));
        const factor = v128.load(this.factors + bytes(channel));
        const bias = v128.load(this.biases + bytes(channel));
        let at = planes.values + planes.offset(first, channel);
        for (const end = at + rowBytes(min(BLOCK, count - first)); at < end; at += 32)
          v128.store(
            at + toOutput,
            f32x4.pmax(addProduct(bias, f32x4.sub(v128.load(at), mean), factor), floor),
          );
      }
    }
  }

  backward(optimiser: Optimiser, rows: i32): void {
    const planes = this.planes;
    const count = rows * planes.pixels;
    const toGradient = this.output.gradient - planes.values;
    this.sumErrors(count);
    // Running statistics are constants, so nothing flows back through them.
    const share = f32x4.splat(this.usesBatch ? 1 / f32(count) : 0);
    for (let first = 0; first < count; first += BLOCK) {
      for (let channel = 0; channel < this.columns; channel += 4) {
        const mean = v128.load(this.means + bytes(channel));
        const factor = v128.load(this.factors + bytes(channel));
        const level = f32x4.mul(v128.load(this.sums + bytes(channel)), share);
        const alongInput = f32x4.mul(
          v128.load(this.products + bytes(channel)),
          v128.load(this.inverses + bytes(channel)),
        );
        const slope = f32x4.mul(alongInput, share);
        let at = planes.values + planes.offset(first, channel);
        for (const end = at + rowBytes(min(BLOCK, count - first)); at < end; at += 32) {
          const explained = addProduct(level, f32x4.sub(v128.load(at), mean), slope);
          v128.store(at + toGradient, f32x4.mul(f32x4.sub(v128.load(at + toGradient), explained), factor));
        }
      }
    }
    optimiser.descend(this.scaleAt, planes.channels, this.products);
    optimiser.descend(this.biasAt, planes.channels, this.sums);
  }

  /** Sums x − x₀ and its square. Measuring from a value of the batch lets one pass find an accurate variance. */
  private sumDeviations(count: i32): void {
    const planes = this.planes;
    this.clearSums();
    for (let first = 0; first < count; first += BLOCK) {
      for (let channel = 0; channel < this.columns; channel += 4) {
        const origin = v128.load(planes.values + planes.offset(count >> 1, channel));
        let sum = f32x4.splat(0);
        let squares = sum;
        let at = planes.values + planes.offset(first, channel);
        for (const end = at + rowBytes(min(BLOCK, count - first)); at < end; at += 32) {
          const deviation = f32x4.sub(v128.load(at), origin);
          sum = f32x4.add(sum, deviation);
          squares = addProduct(squares, deviation, deviation);
        }
        addTo(this.sums + bytes(channel), sum);
        addTo(this.products + bytes(channel), squares);
      }
    }
  }

  /** Fixes a channel's mean, factor and bias for this pass, and moves its running statistics. */
  private settle(weights: usize, channel: i32, count: f32): void {
    const planes = this.planes;
    const own = bytes(channel);
    const runningMean = weights + bytes(this.statisticsAt) + own;
    const runningVariance = runningMean + bytes(planes.channels);
    let mean = load<f32>(runningMean);
    let variance = load<f32>(runningVariance);
    if (this.usesBatch) {
      const shift = load<f32>(this.sums + own) / count;
      const batchMean = load<f32>(planes.values + planes.offset(i32(count) >> 1, channel)) + shift;
      const batchVariance = max<f32>(load<f32>(this.products + own) / count - shift * shift, 0);
      store<f32>(runningMean, mean + MOMENTUM * (batchMean - mean));
      store<f32>(runningVariance, variance + MOMENTUM * ((batchVariance * count) / (count - 1) - variance));
      mean = batchMean;
      variance = batchVariance;
    }
    const inverse: f32 = 1 / sqrt(variance + EPSILON);
    store<f32>(this.means + own, mean);
    store<f32>(this.inverses + own, inverse);
    store<f32>(this.factors + own, inverse * load<f32>(weights + bytes(this.scaleAt) + own));
    store<f32>(this.biases + own, load<f32>(weights + bytes(this.biasAt) + own));
  }

  /** Takes the gradient back through the ReLU, and sums the gradients of the bias and of the scale. */
  private sumErrors(count: i32): void {
    const planes = this.planes;
    const toGradient = this.output.gradient - planes.values;
    const floor = f32x4.splat(this.isActivated ? 0 : -Infinity);
    this.clearSums();
    for (let first = 0; first < count; first += BLOCK) {
      for (let channel = 0; channel < this.columns; channel += 4) {
        const mean = v128.load(this.means + bytes(channel));
        const factor = v128.load(this.factors + bytes(channel));
        const bias = v128.load(this.biases + bytes(channel));
        let sum = f32x4.splat(0);
        let product = sum;
        let at = planes.values + planes.offset(first, channel);
        for (const end = at + rowBytes(min(BLOCK, count - first)); at < end; at += 32) {
          const deviation = f32x4.sub(v128.load(at), mean);
          // Working the output out again is quicker than fetching it from memory.
          const isCut = f32x4.le(addProduct(bias, deviation, factor), floor);
          const error = v128.andnot(v128.load(at + toGradient), isCut);
          v128.store(at + toGradient, error);
          sum = f32x4.add(sum, error);
          product = addProduct(product, error, deviation);
        }
        addTo(this.sums + bytes(channel), sum);
        addTo(this.products + bytes(channel), f32x4.mul(product, v128.load(this.inverses + bytes(channel))));
      }
    }
  }

  private clearSums(): void {
    memory.fill(this.sums, 0, bytes(this.columns));
    memory.fill(this.products, 0, bytes(this.columns));
  }
}
