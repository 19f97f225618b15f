import * as tf from '@tensorflow/tfjs-core';
import type { StandardiseLayer } from '../../layers';
import { asImages, bySlot, type LayerKind } from './pass';

export const standardise: LayerKind<StandardiseLayer> = {
  stretches: () => [],
  apply: ({ input, means, deviations }, x, pass) =>
    bySlot(tf.div(tf.sub(asImages(x, input), means), deviations), pass),
};
