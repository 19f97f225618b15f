/**
 * The kinds of layer, as plain data. Images are [y, x, channel], and a layer says where its own
 * numbers start among the flat weights. Each engine has a file for each kind, and a table that lists them.
 */
import type { ImageShape } from '../data/dataset';

export const KERNEL_SIDE = 5;
/** Batch normalisation's constants, which are PyTorch's. */
export const NORM_EPSILON = 1e-5;
export const NORM_MOMENTUM = 0.1;

export interface DenseLayer {
  kind: 'dense';
  inputs: number;
  outputs: number;
  activated: boolean;
  /** Laid out as [input, output]. */
  weightsAt: number;
  biasAt: number;
}

/** An unpadded 5 × 5 convolution, the activation, then 2 × 2 max-pooling that drops an odd edge. */
export interface ConvLayer {
  kind: 'conv';
  input: ImageShape;
  /** After pooling; `channels` is the number of filters. */
  output: ImageShape;
  /** Laid out as [y, x, input channel, filter]. */
  weightsAt: number;
  biasAt: number;
}

/** (x − mean) / deviation, with constants for each channel. A ResNet begins with it. */
export interface StandardiseLayer {
  kind: 'standardise';
  input: ImageShape;
  means: number[];
  deviations: number[];
}

/**
 * Batch normalisation: scale · (x − mean) / √(variance + ε) + bias, for each channel. A training step
 * uses its batch's mean and variance, and moves the running ones toward that mean and the unbiased
 * variance. A prediction uses the running ones; so does a step with only one value a channel.
 */
export interface Norm {
  scaleAt: number;
  biasAt: number;
  /** The running means and then the variances, counted from the end of the trainable weights. */
  statisticsAt: number;
}

/** A convolution without bias, padded with zeros by ⌊side / 2⌋; batch normalisation; and perhaps a ReLU. */
export interface NormConvLayer extends Norm {
  kind: 'norm-conv';
  input: ImageShape;
  output: ImageShape;
  side: 1 | 3;
  stride: 1 | 2;
  activated: boolean;
  /** Laid out as [y, x, input channel, filter]. */
  weightsAt: number;
}

/** ReLU(path(x) + shortcut(x)), where neither ends in an activation. An empty shortcut is x itself. */
export interface ResidualLayer {
  kind: 'residual';
  path: NormConvLayer[];
  shortcut: NormConvLayer[];
}

/** Each channel's mean over the whole image. A ResNet's convolutions end with it. */
export interface AveragePoolLayer {
  kind: 'average-pool';
  input: ImageShape;
}

export type Layer =
  DenseLayer | ConvLayer | StandardiseLayer | NormConvLayer | ResidualLayer | AveragePoolLayer;

/** What turns features f into logits. Prototypes are a constant [feature, class] matrix. */
export type Head =
  | { kind: 'dense'; classifier: DenseLayer }
  /** logits = β · (f / max(‖f‖, 1e-12)) · prototypes, with β the trainable number at `scaleAt`. */
  | { kind: 'cosine'; prototypes: Float32Array; scaleAt: number; initialScale: number }
  /** logits = f · prototypes + bias. `auxiliary` learns the same labels beside it, taking f as constant. */
  | { kind: 'frozen'; prototypes: Float32Array; bias: Float32Array; auxiliary: DenseLayer }
  /**
   * logits = (h / max(‖h‖, 1e-12)) · prototypes, with h the batch-normalised f. In place of cross-entropy
   * it takes ½ (logit of the label − 1)², averaged within each label of the batch and then over those
   * labels. Logit offsets mean nothing to that loss, and are left out.
   */
  | { kind: 'frame'; prototypes: Float32Array; norm: Norm };

/** Something for every kind of layer, so that the compiler names each table that lacks a new one. */
export type LayerTable<Arguments extends unknown[], Result> = {
  [Kind in Layer['kind']]: (layer: Extract<Layer, { kind: Kind }>, ...rest: Arguments) => Result;
};

export function byKind<Arguments extends unknown[], Result>(table: LayerTable<Arguments, Result>) {
  return (layer: Layer, ...rest: Arguments): Result => table[layer.kind](layer as never, ...rest);
}

export function imageSize({ height, width, channels }: ImageShape): number {
  return height * width * channels;
}

/** An image's side after a `conv` layer. */
export function pooledSide(side: number): number {
  return Math.floor((side - KERNEL_SIDE + 1) / 2);
}
