import * as tf from '@tensorflow/tfjs-core';
import type { StandardiseLayer } from '../../layers';
import { activated, asImages, asRows, type LayerKind, NO_ACTIVATION } from './pass';

export const standardise: LayerKind<StandardiseLayer> = {
  stretches: () => [],
  apply(layer, input, pass) {
    const images = asImages(activated(input, pass), layer.input);
    const values = asRows(tf.div(tf.sub(images, layer.means), layer.deviations), images.shape[0]);
    return { values, leak: NO_ACTIVATION };
  },
};
