/**
 * A network as plain data that both engines read. All trainable numbers live in one flat
 * Float32Array; a layer says where its own start.
 */
import type { ImageShape } from '../data/dataset';
import type { Random } from '../math/random';

export const KERNEL_SIDE = 5;

/** An unpadded 5 × 5 convolution, the activation, then 2 × 2 max-pooling that drops an odd edge. */
export interface ConvLayer {
  kind: 'conv';
  input: ImageShape;
  /** After pooling; `channels` is the number of filters. Flattened, channels vary fastest. */
  output: ImageShape;
  /** Laid out as [y, x, input channel, filter]. */
  weightsAt: number;
  biasAt: number;
}

export interface DenseLayer {
  kind: 'dense';
  inputs: number;
  outputs: number;
  activated: boolean;
  /** Laid out as [input, output]. */
  weightsAt: number;
  biasAt: number;
}

export type Layer = ConvLayer | DenseLayer;

/** What turns features f into logits. Prototypes are a constant [feature, class] matrix. */
export type Head =
  | { kind: 'dense'; classifier: DenseLayer }
  /** logits = β · (f / max(‖f‖, 1e-12)) · prototypes, with β the trainable number at `scaleAt`. */
  | { kind: 'cosine'; prototypes: Float32Array; scaleAt: number; initialScale: number }
  /** logits = f · prototypes + bias. `auxiliary` learns the same labels beside it, taking f as constant. */
  | { kind: 'frozen'; prototypes: Float32Array; bias: Float32Array; auxiliary: DenseLayer };

export interface Model {
  inputs: number;
  /** A byte b enters the network as b / 255 − pixelShift. Floats enter as they are. */
  pixelShift: number;
  /** The activation is x where x > 0, else leak · x. */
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
}

export interface Architecture {
  input: number | ImageShape;
  /** One convolution block each; needs an image input. */
  filters: readonly number[];
  hidden: readonly number[];
  classes: number;
}

/** Lays layers out one after another. Algorithms add their own before they close it with a head. */
export class ModelBuilder {
  /** The width of the last layer so far. */
  width: number;
  readonly classes: number;
  private readonly body: Layer[] = [];
  private readonly input: Pick<Model, 'inputs' | 'pixelShift' | 'leak'>;
  private parameters = 0;

  constructor({ input, filters, hidden, classes }: Architecture) {
    const isImage = typeof input !== 'number';
    this.width = isImage ? imageSize(input) : input;
    this.classes = classes;
    this.input = {
      inputs: this.width,
      // Photographs have no black background to be the zero, and train far better when centred.
      pixelShift: isImage && input.channels > 1 ? 0.5 : 0,
      leak: filters.length > 0 ? 0.01 : 0,
    };
    if (isImage) filters.reduce((shape, count) => this.addConv(shape, count), input);
    for (const width of hidden) this.addDense(width, true);
  }

  addDense(outputs: number, activated: boolean): this {
    this.body.push(this.denseLayer(outputs, activated));
    this.width = outputs;
    return this;
  }

  withDenseHead(): Model {
    return this.close({ kind: 'dense', classifier: this.denseLayer(this.classes, false) });
  }

  withCosineHead(prototypes: Float32Array, initialScale: number): Model {
    return this.close({ kind: 'cosine', prototypes, initialScale, scaleAt: this.reserve(1) });
  }

  withFrozenHead(prototypes: Float32Array, bias: Float32Array): Model {
    return this.close({ kind: 'frozen', prototypes, bias, auxiliary: this.denseLayer(this.classes, false) });
  }

  private addConv(input: ImageShape, filters: number): ImageShape {
    const output = { height: pooledSide(input.height), width: pooledSide(input.width), channels: filters };
    const weightsAt = this.reserve(KERNEL_SIDE ** 2 * input.channels * filters);
    this.body.push({ kind: 'conv', input, output, weightsAt, biasAt: this.reserve(filters) });
    this.width = imageSize(output);
    return output;
  }

  private denseLayer(outputs: number, activated: boolean): DenseLayer {
    const weightsAt = this.reserve(this.width * outputs);
    const biasAt = this.reserve(outputs);
    return { kind: 'dense', inputs: this.width, outputs, activated, weightsAt, biasAt };
  }

  private reserve(count: number): number {
    this.parameters += count;
    return this.parameters - count;
  }

  private close(head: Head): Model {
    const { body, classes, parameters } = this;
    return { ...this.input, body, features: this.width, head, classes, parameters, trainable: parameters };
  }
}

export function imageSize({ height, width, channels }: ImageShape): number {
  return height * width * channels;
}

/** An image's side after one convolution block. */
export function pooledSide(side: number): number {
  return Math.floor((side - KERNEL_SIDE + 1) / 2);
}

export function trainableLayers({ body, head }: Model): Layer[] {
  if (head.kind === 'cosine') return body;
  return [...body, head.kind === 'dense' ? head.classifier : head.auxiliary];
}

/** Uniform He initialisation, with zero biases. */
export function initialWeights(model: Model, random: Random): Float32Array {
  const weights = new Float32Array(model.parameters);
  for (const layer of trainableLayers(model)) {
    const fanIn = layer.kind === 'conv' ? KERNEL_SIDE ** 2 * layer.input.channels : layer.inputs;
    const bound = Math.sqrt(6 / fanIn);
    for (let at = layer.weightsAt; at < layer.biasAt; at++) weights[at] = (2 * random() - 1) * bound;
  }
  if (model.head.kind === 'cosine') weights[model.head.scaleAt] = model.head.initialScale;
  return weights;
}

/** Multiply-adds in one sample's forward pass: a measure of work that needs no clock. */
export function forwardCost(model: Model): number {
  const uses = (layer: Layer) => (layer.kind === 'conv' ? 4 * layer.output.height * layer.output.width : 1);
  const costs = model.body.map((layer) => (layer.biasAt - layer.weightsAt) * uses(layer));
  return costs.reduce((total, cost) => total + cost, model.features * model.classes);
}
