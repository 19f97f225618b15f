import * as tf from '@tensorflow/tfjs-core';
import type { ResidualLayer } from '../../layers';
import { normConv } from './norm-conv';
import type { LayerKind } from './pass';

export const residual: LayerKind<ResidualLayer> = {
  stretches: ({ path, shortcut }) => [...path, ...shortcut].flatMap(normConv.stretches),
  apply(layer, x, pass) {
    const [path, shortcut] = [layer.path, layer.shortcut].map((layers) =>
      layers.reduce((values, next) => normConv.apply(next, values, pass), x),
    );
    return pass.backend.activate(tf.add(path, shortcut), 0);
  },
};
