import * as tf from '@tensorflow/tfjs-core';
import type { ResidualLayer } from '../../layers';
import { normConv } from './norm-conv';
import { activated, type LayerKind, NO_ACTIVATION } from './pass';

export const residual: LayerKind<ResidualLayer> = {
  stretches: ({ path, shortcut }) => [...path, ...shortcut].flatMap(normConv.stretches),
  apply(layer, input, pass) {
    const start = { values: activated(input, pass), leak: NO_ACTIVATION };
    const [path, shortcut] = [layer.path, layer.shortcut].map(
      (layers) => layers.reduce((sums, next) => normConv.apply(next, sums, pass), start).values,
    );
    return { values: tf.add(path, shortcut), leak: 0 };
  },
};
