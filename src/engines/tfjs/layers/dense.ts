import * as tf from '@tensorflow/tfjs-core';
import type { DenseLayer } from '../../layers';
import { type LayerKind, NO_ACTIVATION, type Pass, type Sums, tensorAt } from './pass';

/** The matrix's last row holds the biases, for inputs that end in a 1. */
export function affine({ values, leak }: Sums, matrix: tf.Tensor, { backend }: Pass): tf.Tensor2D {
  return tf.matMul(backend.activate(values, leak, true), matrix);
}

export const dense: LayerKind<DenseLayer> = {
  stretches: ({ weightsAt, inputs, outputs }) => [[weightsAt, [inputs + 1, outputs]]],
  apply: (layer, input, pass) => ({
    values: affine(input, tensorAt(layer.weightsAt, pass), pass),
    leak: layer.activated ? pass.model.leak : NO_ACTIVATION,
  }),
};
