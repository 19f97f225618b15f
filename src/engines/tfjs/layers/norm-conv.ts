import * as tf from '@tensorflow/tfjs-core';
import type { NormConvLayer } from '../../layers';
import { activated, asImages, type LayerKind, NO_ACTIVATION, normalise, normStretch, tensorAt } from './pass';

export const normConv: LayerKind<NormConvLayer> = {
  stretches: (layer) => [
    [layer.weightsAt, [layer.side, layer.side, layer.input.channels, layer.output.channels]],
    normStretch(layer, layer.output.channels),
  ],
  apply(layer, input, pass) {
    const images = asImages(activated(input, pass), layer.input);
    // tfjs's 'same' would pad only below and to the right at stride 2.
    const padding = Math.floor(layer.side / 2);
    const sums = tf.conv2d(images, tensorAt<tf.Tensor4D>(layer.weightsAt, pass), layer.stride, padding);
    return { values: normalise(layer, sums, pass), leak: layer.activated ? 0 : NO_ACTIVATION };
  },
};
