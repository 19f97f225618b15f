import * as tf from '@tensorflow/tfjs-core';
import { type ConvLayer, KERNEL_SIDE } from '../../layers';
import { asImages, bySlot, type LayerKind, sideAfter, tensorAt } from './pass';

export const conv: LayerKind<ConvLayer> = {
  stretches: ({ weightsAt, input, output }) => [
    [weightsAt, [KERNEL_SIDE ** 2 * input.channels + 1, output.channels]],
  ],
  apply({ weightsAt, input, output: { channels } }, x, pass) {
    const convolution = { input, side: KERNEL_SIDE, stride: 1, padding: 0 };
    const sums = pass.backend.convolve(x, tensorAt(weightsAt, pass), convolution);
    const [height, width] = [input.height, input.width].map((length) => sideAfter(length, convolution));
    // The activation keeps a window's order, so it can follow the pooling, on a quarter as much.
    const pooled = tf.maxPool(asImages(sums, { height, width, channels }), 2, 2, 'valid');
    return pass.backend.activate(bySlot(pooled, pass), pass.model.leak);
  },
};
