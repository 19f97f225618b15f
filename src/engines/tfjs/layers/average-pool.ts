import * as tf from '@tensorflow/tfjs-core';
import type { AveragePoolLayer } from '../../layers';
import { bySlot, type LayerKind } from './pass';

export const averagePool: LayerKind<AveragePoolLayer> = {
  stretches: () => [],
  apply({ input: { height, width, channels } }, input, pass) {
    const pixels = tf.reshape(input, [-1, height * width, channels]);
    return bySlot(tf.div(tf.sum(pixels, 1), height * width), pass);
  },
};
