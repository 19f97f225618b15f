import * as tf from '@tensorflow/tfjs-core';
import type { AveragePoolLayer } from '../../layers';
import { activated, type LayerKind, NO_ACTIVATION } from './pass';

export const averagePool: LayerKind<AveragePoolLayer> = {
  stretches: () => [],
  apply({ input: { height, width, channels } }, input, pass) {
    const pixels = tf.reshape(activated(input, pass), [-1, height * width, channels]);
    return { values: tf.div(tf.sum(pixels, 1), height * width), leak: NO_ACTIVATION };
  },
};
