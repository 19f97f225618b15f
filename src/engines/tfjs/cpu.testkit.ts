/** The backend in plain tfjs operations, all differentiated by autograd. It is both engines' oracle. */
import * as tf from '@tensorflow/tfjs';
import { NORM_EPSILON, NORM_MOMENTUM } from '../layers';
import { createTfjsEngine } from './engine';

function cropped(row, [down, right, flips], { height, width, channels }) {
  const margin = Math.max(Math.abs(down), Math.abs(right));
  const padding = [margin, margin];
  const image = row
    .reshape([height, width, channels])
    .pad([padding, padding, [0, 0]])
    .slice([margin + down, margin + right, 0], [height, width, channels]);
  return (flips ? image.reverse(1) : image).flatten();
}

const cpuBackend = {
  room: 2 ** 30,

  store: ({ values, width }) => ({
    take({ rows, start, crops }, { pixelShift, image }) {
      const taken = Array.from(rows, (row, slot) => {
        const whole = tf.tensor1d(Float32Array.from(values.subarray(row * width, (row + 1) * width)));
        return crops ? cropped(whole, crops.slice(3 * (start + slot), 3).dataSync(), image) : whole;
      });
      return values instanceof Uint8Array ? tf.stack(taken).div(255).sub(pixelShift) : tf.stack(taken);
    },
    dispose() {},
  }),

  run: async ({ work }) => tf.tidy(() => work().map((tensor) => tensor.dataSync().slice())),

  cut: (flat, at, shape) => flat.slice(at, tf.util.sizeFromShape(shape)).reshape(shape),

  activate(x, leak, withOnes) {
    const activated = tf.leakyRelu(x, leak);
    return withOnes ? tf.concat2d([activated, tf.ones([x.shape[0], 1])], 1) : activated;
  },

  normalise(x, affine, running) {
    const [scale, bias] = tf.split(affine, 2);
    const [mean, variance] = running ? tf.split(running, 2) : Object.values(tf.moments(x, 0));
    const values = x.sub(mean).div(variance.add(NORM_EPSILON).sqrt()).mul(scale).add(bias);
    const [count] = x.shape;
    return { values, moments: running ?? tf.concat([mean, variance.mul(count / (count - 1))]) };
  },

  crossEntropy(logits, labels, { rows }) {
    const isLabel = tf.equal(
      labels.gather([...rows]).expandDims(1),
      tf.range(0, logits.shape[1], 1, 'int32'),
    );
    return tf.logSoftmax(logits).mul(isLabel.toFloat()).sum().div(-rows.length);
  },

  descend(state, findings, { trainable, start, shift, proximalMu, learningRate, momentum, weightDecay }) {
    const parts = (flat) => tf.split(flat, [trainable, flat.size - trainable]);
    const [[weights, running], [velocity, idle], [gradient, moments]] = [
      state.weights,
      state.velocity,
      findings,
    ].map(parts);
    const pull = weights.sub(parts(start)[0]).mul(proximalMu);
    const slope = gradient.add(pull).add(shift ? parts(shift)[0] : 0);
    const speed = velocity.mul(momentum).add(slope).add(weights.mul(weightDecay));
    const moved = running.mul(1 - NORM_MOMENTUM).add(moments.mul(NORM_MOMENTUM));
    return {
      weights: tf.concat([weights.sub(speed.mul(learningRate)), moved]),
      velocity: tf.concat([speed, idle]),
    };
  },
};

export async function createOracle() {
  tf.enableProdMode();
  await tf.setBackend('cpu');
  return createTfjsEngine(cpuBackend);
}
