/** What every kind of layer is given, and gives. Between layers, values are [client, slot, number]. */
import * as tf from '@tensorflow/tfjs-core';
import type { ImageShape } from '../../../data/dataset';
import type { Norm } from '../../layers';
import type { Model } from '../../model';
import type { Batch } from './batch';

/** Where a trainable tensor starts among a client's flat weights, and its shape. */
export type Stretch = [at: number, shape: number[]];

/** How a filter slides over an image. A dense layer is the case of one pixel. */
export interface Convolution {
  input: ImageShape;
  side: number;
  stride: number;
  padding: number;
}

/** What a backend may fuse into shaders of its own. */
export interface Operations {
  /** The numbers of each client from `at` on, in a shape. Its first size says how many clients are wanted. */
  cut(whole: tf.Tensor2D, at: number, shape: number[]): tf.Tensor;
  /** x where x > 0, else leak · x. */
  activate(x: tf.Tensor3D, leak: number): tf.Tensor3D;
  /** Each client's images with its own filters, which are [client, (y, x, channel), filter]. A further row holds biases. */
  convolve(x: tf.Tensor3D, filters: tf.Tensor3D, convolution: Convolution): tf.Tensor3D;
  /**
   * Batch normalisation of [client, slot and pixel, channel]. `affine` is the scales and then the biases.
   * `moments` are the means and then the unbiased variances that it used: in training those of the
   * client's batch, if that has more than one value, and otherwise the running ones at `statisticsAt`.
   */
  normalise(
    x: tf.Tensor3D,
    affine: tf.Tensor,
    statisticsAt: number,
    pass: Pass,
  ): { values: tf.Tensor; moments: tf.Tensor };
}

/** One trip of a batch through the network. */
export interface Pass {
  backend: Operations;
  model: Model;
  batch: Batch;
  /** [client, parameter] */
  weights: tf.Tensor2D;
  /** The trainable tensors, by where each starts. */
  tensors: Map<number, tf.Tensor>;
  /** Only in training: what the running statistics should move toward, in their order. */
  moments?: tf.Tensor[];
}

export interface LayerKind<Layer> {
  stretches(layer: Layer): Stretch[];
  apply(layer: Layer, input: tf.Tensor3D, pass: Pass): tf.Tensor3D;
}

export function tensorAt(at: number, { tensors }: Pass): tf.Tensor3D {
  return tensors.get(at) as tf.Tensor3D;
}

export function sideAfter(length: number, { side, stride, padding }: Convolution): number {
  return Math.floor((length + 2 * padding - side) / stride) + 1;
}

/** The images of all clients, one after another. */
export function asImages(values: tf.Tensor3D, { height, width, channels }: ImageShape): tf.Tensor4D {
  return tf.reshape(values, [-1, height, width, channels]);
}

export function bySlot(values: tf.Tensor, { batch }: Pass): tf.Tensor3D {
  return tf.reshape(values, [batch.samples.length, batch.slots, -1]);
}

/** The scales and the biases follow each other, and are one tensor. */
export function normStretch({ scaleAt }: Norm, channels: number): Stretch {
  return [scaleAt, [2 * channels]];
}

export function normalise(norm: Norm, x: tf.Tensor3D, channels: number, pass: Pass): tf.Tensor3D {
  const { values, moments } = pass.backend.normalise(
    tf.reshape(x, [x.shape[0], -1, channels]),
    tensorAt(norm.scaleAt, pass),
    pass.model.trainable + norm.statisticsAt,
    pass,
  );
  // Autograd frees whatever the loss made, unless it is kept.
  pass.moments?.push(tf.keep(moments));
  return bySlot(values, pass);
}
