/** A network as plain data that both engines read. All its numbers live in one flat Float32Array. */
import type { ImageShape } from '../data/dataset';
import type { Random } from '../math/random';
import {
  type DenseLayer,
  type Head,
  imageSize,
  KERNEL_SIDE,
  type Layer,
  type Norm,
  type NormConvLayer,
  pooledSide,
} from './layers';

export type { DenseLayer, Head, Layer } from './layers';

/** Basic blocks in each of a ResNet's four stages, by its depth. */
export const RESNET_BLOCKS = { 10: [1, 1, 1, 1], 18: [2, 2, 2, 2], 34: [3, 4, 6, 3] };
export type ResNetDepth = keyof typeof RESNET_BLOCKS;

/** How a stretch of weights begins: uniform within ± `bound`, or all at `value`. The rest begin at 0. */
type Start = { at: number; count: number } & ({ bound: number } | { value: number });

export interface Model {
  inputs: number;
  image?: ImageShape;
  /** A byte b enters the network as b / 255 − pixelShift. Floats enter as they are. */
  pixelShift: number;
  /** The activation of `dense` and `conv` layers is x where x > 0, else leak · x. */
  leak: number;
  /** May be empty, and then the features are the inputs. */
  body: Layer[];
  features: number;
  head: Head;
  classes: number;
  /** The length of the flat weights. */
  parameters: number;
  /** So many of them, from the first on, are trained. The rest are running statistics, which are only averaged. */
  trainable: number;
  starts: Start[];
  /** What one sample asks of the body: multiply-adds, numbers in all layers' outputs, and in the largest. */
  work: { multiplyAdds: number; outputs: number; widest: number };
}

export interface ResNet {
  depth: ResNetDepth;
  /** The first stage's filters. Each later stage doubles them and halves the image. */
  width: number;
  /** Of each channel of the pixels, on a scale of 0 to 1. */
  means: number[];
  deviations: number[];
}

export interface Architecture {
  input: number | ImageShape;
  /** One `conv` layer each; needs an image input. */
  filters: readonly number[];
  /** In place of `filters`. */
  resnet?: ResNet;
  hidden: readonly number[];
  classes: number;
}

/** Lays layers out one after another. Algorithms add their own before they close it with a head. */
export class ModelBuilder {
  /** The width of the last layer so far. */
  width: number;
  readonly classes: number;
  private readonly body: Layer[] = [];
  private readonly input: Pick<Model, 'inputs' | 'image' | 'pixelShift' | 'leak'>;
  private readonly starts: Start[] = [];
  private readonly variances: { at: number; count: number }[] = [];
  private readonly work = { multiplyAdds: 0, outputs: 0, widest: 0 };
  private trainable = 0;
  private statistics = 0;

  constructor({ input, filters, resnet, hidden, classes }: Architecture) {
    const image = typeof input === 'number' ? undefined : input;
    this.width = typeof input === 'number' ? input : imageSize(input);
    this.classes = classes;
    this.input = {
      inputs: this.width,
      image,
      // Photographs have no black background to be the zero, and train far better when centred.
      pixelShift: image && image.channels > 1 && !resnet ? 0.5 : 0,
      leak: filters.length > 0 ? 0.01 : 0,
    };
    this.count(0, this.width);
    if (image && resnet) this.addResNet(image, resnet);
    else if (image) filters.reduce((shape, count) => this.addConv(shape, count), image);
    for (const width of hidden) this.addDense(width, true);
  }

  addDense(outputs: number, activated: boolean): this {
    this.body.push(this.denseLayer(outputs, activated));
    this.count(this.width, outputs);
    this.width = outputs;
    return this;
  }

  withDenseHead(): Model {
    return this.close({ kind: 'dense', classifier: this.denseLayer(this.classes, false) });
  }

  withCosineHead(prototypes: Float32Array, initialScale: number): Model {
    const scaleAt = this.reserve(1, { value: initialScale });
    return this.close({ kind: 'cosine', prototypes, initialScale, scaleAt });
  }

  withFrozenHead(prototypes: Float32Array, bias: Float32Array): Model {
    return this.close({ kind: 'frozen', prototypes, bias, auxiliary: this.denseLayer(this.classes, false) });
  }

  withFrameHead(prototypes: Float32Array): Model {
    return this.close({ kind: 'frame', prototypes, norm: this.norm(this.width) });
  }

  private addConv(input: ImageShape, filters: number): ImageShape {
    const output = { height: pooledSide(input.height), width: pooledSide(input.width), channels: filters };
    const fanIn = KERNEL_SIDE ** 2 * input.channels;
    const weightsAt = this.reserve(fanIn * filters, heStart(fanIn));
    this.body.push({ kind: 'conv', input, output, weightsAt, biasAt: this.reserve(filters) });
    this.width = imageSize(output);
    this.count(fanIn, 4 * this.width);
    return output;
  }

  /** He et al.'s, as it is adapted to small images: a 3 × 3 convolution comes first, with no pooling. */
  private addResNet(image: ImageShape, { depth, width, means, deviations }: ResNet): void {
    const stem = this.normConv(image, width, 3, 1, true);
    this.body.push({ kind: 'standardise', input: image, means, deviations }, stem);
    let input = stem.output;
    RESNET_BLOCKS[depth].forEach((blocks, stage) => {
      const filters = width * 2 ** stage;
      for (let block = 0; block < blocks; block++) {
        const stride = stage > 0 && block === 0 ? 2 : 1;
        const first = this.normConv(input, filters, 3, stride, true);
        const path = [first, this.normConv(first.output, filters, 3, 1, false)];
        const shortcut = stride === 1 ? [] : [this.normConv(input, filters, 1, stride, false)];
        this.body.push({ kind: 'residual', path, shortcut });
        input = first.output;
      }
    });
    this.body.push({ kind: 'average-pool', input });
    this.width = input.channels;
  }

  private normConv(
    input: ImageShape,
    filters: number,
    side: 1 | 3,
    stride: 1 | 2,
    activated: boolean,
  ): NormConvLayer {
    const [height, width] = [input.height, input.width].map((length) => Math.ceil(length / stride));
    const output = { height, width, channels: filters };
    const fanIn = side ** 2 * input.channels;
    // PyTorch's default. Normalisation undoes the scale, which only decides how far a step turns a filter.
    const weightsAt = this.reserve(fanIn * filters, { bound: 1 / Math.sqrt(fanIn) });
    this.count(fanIn, imageSize(output));
    return { kind: 'norm-conv', input, output, side, stride, activated, weightsAt, ...this.norm(filters) };
  }

  private norm(channels: number): Norm {
    const statisticsAt = this.statistics;
    this.variances.push({ at: statisticsAt + channels, count: channels });
    this.statistics += 2 * channels;
    return { scaleAt: this.reserve(channels, { value: 1 }), biasAt: this.reserve(channels), statisticsAt };
  }

  private denseLayer(outputs: number, activated: boolean): DenseLayer {
    const weightsAt = this.reserve(this.width * outputs, heStart(this.width));
    const biasAt = this.reserve(outputs);
    return { kind: 'dense', inputs: this.width, outputs, activated, weightsAt, biasAt };
  }

  private reserve(count: number, start?: { bound: number } | { value: number }): number {
    const at = this.trainable;
    if (start) this.starts.push({ at, count, ...start });
    this.trainable += count;
    return at;
  }

  private count(fanIn: number, outputs: number): void {
    this.work.multiplyAdds += fanIn * outputs;
    this.work.outputs += outputs;
    this.work.widest = Math.max(this.work.widest, outputs);
  }

  private close(head: Head): Model {
    const { body, classes, trainable, work } = this;
    const variances = this.variances.map(({ at, count }) => ({ at: trainable + at, count, value: 1 }));
    const sizes = { features: this.width, classes, parameters: trainable + this.statistics, trainable };
    return { ...this.input, ...sizes, body, head, starts: [...this.starts, ...variances], work };
  }
}

/** Uniform He initialisation. */
function heStart(fanIn: number) {
  return { bound: Math.sqrt(6 / fanIn) };
}

export function initialWeights(model: Model, random: Random): Float32Array {
  const weights = new Float32Array(model.parameters);
  for (const start of model.starts) {
    for (let at = start.at; at < start.at + start.count; at++)
      weights[at] = 'bound' in start ? (2 * random() - 1) * start.bound : start.value;
  }
  return weights;
}

/** Multiply-adds in one sample's forward pass: a measure of work that needs no clock. */
export function forwardCost({ work, features, classes }: Model): number {
  return work.multiplyAdds + features * classes;
}
