import * as tf from '@tensorflow/tfjs-core';
import { type ConvLayer, KERNEL_SIDE } from '../../layers';
import { activated, asImages, asRows, type LayerKind, tensorAt } from './pass';

export const conv: LayerKind<ConvLayer> = {
  stretches: ({ weightsAt, biasAt, input, output }) => [
    [weightsAt, [KERNEL_SIDE, KERNEL_SIDE, input.channels, output.channels]],
    [biasAt, [output.channels]],
  ],
  apply(layer, input, pass) {
    const images = asImages(activated(input, pass), layer.input);
    const sums = tf.conv2d(images, tensorAt<tf.Tensor4D>(layer.weightsAt, pass), 1, 'valid');
    // The bias and the activation keep a window's order, so they can follow the pooling, on a quarter as much.
    const pooled = tf.add(tf.maxPool(sums, 2, 2, 'valid'), tensorAt(layer.biasAt, pass));
    return { values: asRows(pooled, images.shape[0]), leak: pass.model.leak };
  },
};
