/** The backend in plain tfjs operations, all differentiated by autograd. It is the other engines' oracle. */
import * as tf from '@tensorflow/tfjs';
import type { Backend, Batch } from './backend';

const rowsOf = ({ order, start, size }: Batch) => order.slice(start, size);

export const cpuBackend: Backend = {
  store: ({ values, width }) => ({
    take(batch, pixelShift) {
      const rows = Array.from(rowsOf(batch).dataSync(), (row) =>
        values.subarray(row * width, (row + 1) * width),
      );
      const x = tf.stack(rows.map((row) => tf.tensor1d(Float32Array.from(row)))) as tf.Tensor2D;
      return values instanceof Uint8Array ? x.div(255).sub(pixelShift) : x;
    },
    dispose() {},
  }),

  async run(work) {
    await tf.setBackend('cpu');
    return tf.tidy(() => work().dataSync<'float32'>());
  },

  cut: (flat, at, shape) => flat.slice(at, tf.util.sizeFromShape(shape)).reshape(shape),

  activate(x, leak, withOnes) {
    const activated = tf.leakyRelu(x, leak);
    return withOnes ? tf.concat2d([activated, tf.ones([x.shape[0], 1])], 1) : activated;
  },

  crossEntropy(logits, labels, batch) {
    const isLabel = tf.equal(
      labels.gather(rowsOf(batch)).expandDims(1),
      tf.range(0, logits.shape[1], 1, 'int32'),
    );
    return tf.logSoftmax(logits).mul(isLabel.toFloat()).sum().div(-batch.size);
  },

  descend(state, gradient, start, { learningRate, momentum, weightDecay }, proximalMu) {
    const [weights, velocity] = tf.split(state, 2);
    const pull = weights.sub(start.slice(0, weights.size)).mul(proximalMu);
    const speed = velocity.mul(momentum).add(gradient).add(pull).add(weights.mul(weightDecay));
    return tf.concat([weights.sub(speed.mul(learningRate)), speed]) as tf.Tensor1D;
  },
};
