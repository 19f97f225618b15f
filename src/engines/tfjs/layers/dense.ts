import type * as tf from '@tensorflow/tfjs-core';
import type { DenseLayer } from '../../layers';
import { type LayerKind, type Pass, tensorAt } from './pass';

/** Each client's rows times its own matrix. If that has one row more, the row holds biases. */
export function multiply(x: tf.Tensor3D, matrices: tf.Tensor3D, { backend }: Pass): tf.Tensor3D {
  const input = { height: 1, width: 1, channels: x.shape[2] };
  return backend.convolve(x, matrices, { input, side: 1, stride: 1, padding: 0 });
}

export const dense: LayerKind<DenseLayer> = {
  stretches: ({ weightsAt, inputs, outputs }) => [[weightsAt, [inputs + 1, outputs]]],
  apply({ weightsAt, activated }, x, pass) {
    const sums = multiply(x, tensorAt(weightsAt, pass), pass);
    return activated ? pass.backend.activate(sums, pass.model.leak) : sums;
  },
};
