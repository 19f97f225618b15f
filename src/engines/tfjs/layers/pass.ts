/** What every kind of layer is given, and gives. */
import * as tf from '@tensorflow/tfjs-core';
import type { ImageShape } from '../../../data/dataset';
import type { Norm } from '../../layers';
import type { Model } from '../../model';

export const NO_ACTIVATION = 1;

/** A layer's output before its activation, which is left to be fused with what comes next. */
export interface Sums {
  values: tf.Tensor2D;
  leak: number;
}

/** Where a trainable tensor starts among the flat weights, and its shape. */
export type Stretch = [at: number, shape: number[]];

/** What a backend may fuse into shaders of its own. */
export interface Operations {
  /** The stretch of a flat tensor that starts at `at`, in a shape. */
  cut(flat: tf.Tensor1D, at: number, shape: number[]): tf.Tensor;
  /** The leaky activation, followed by a column of ones if asked for. */
  activate(x: tf.Tensor2D, leak: number, withOnes: boolean): tf.Tensor2D;
  /**
   * Batch normalisation of each column. `affine` is the scales and then the biases; `running` and `moments`
   * are means and then unbiased variances. Without `running`, it takes them from x.
   */
  normalise(
    x: tf.Tensor2D,
    affine: tf.Tensor,
    running?: tf.Tensor,
  ): { values: tf.Tensor2D; moments: tf.Tensor };
}

/** One trip of a batch through the network. */
export interface Pass {
  backend: Operations;
  model: Model;
  weights: tf.Tensor1D;
  /** The trainable tensors, by where each starts. */
  tensors: Map<number, tf.Tensor>;
  /** Only in training: what the running statistics should move toward, in their order. */
  moments?: tf.Tensor[];
}

export interface LayerKind<Layer> {
  stretches(layer: Layer): Stretch[];
  apply(layer: Layer, input: Sums, pass: Pass): Sums;
}

export function tensorAt<Result extends tf.Tensor>(at: number, { tensors }: Pass): Result {
  return tensors.get(at) as Result;
}

export function activated({ values, leak }: Sums, { backend }: Pass): tf.Tensor2D {
  return leak === NO_ACTIVATION ? values : backend.activate(values, leak, false);
}

export function asImages(rows: tf.Tensor2D, { height, width, channels }: ImageShape): tf.Tensor4D {
  return tf.reshape(rows, [-1, height, width, channels]);
}

export function asRows(images: tf.Tensor, count: number): tf.Tensor2D {
  return tf.reshape(images, [count, -1]);
}

/** The scales and the biases follow each other, and are one tensor. */
export function normStretch({ scaleAt }: Norm, channels: number): Stretch {
  return [scaleAt, [2 * channels]];
}

/** Batch normalisation along the last axis. */
export function normalise(norm: Norm, x: tf.Tensor, pass: Pass): tf.Tensor2D {
  const { backend, model, weights } = pass;
  const channels = x.shape[x.rank - 1];
  const usesBatch = pass.moments && x.size > channels;
  const running = usesBatch
    ? undefined
    : backend.cut(weights, model.trainable + norm.statisticsAt, [2 * channels]);
  const { values, moments } = backend.normalise(
    tf.reshape(x, [-1, channels]),
    tensorAt(norm.scaleAt, pass),
    running,
  );
  // Autograd frees whatever the loss made, unless it is kept.
  pass.moments?.push(tf.keep(moments));
  return asRows(values, x.shape[0]);
}
