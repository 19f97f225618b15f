/** The backend in plain tfjs operations, client by client, all differentiated by autograd. It is both engines' oracle. */
import * as tf from '@tensorflow/tfjs';
import { indices } from '../../math/arrays';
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

function takeFrom(sources) {
  return ({ filled, slots }, { pixelShift, image, inputs }) => {
    const taken = filled.map(({ source, row, crop }) => {
      const values = sources[source].samples.values.subarray(row * inputs, (row + 1) * inputs);
      const whole = tf.tensor1d(Float32Array.from(values));
      return crop ? cropped(whole, crop, image) : whole;
    });
    const x = tf.stack(taken).reshape([-1, slots, inputs]);
    return sources[0].samples.values instanceof Uint8Array ? x.div(255).sub(pixelShift) : x;
  };
}

/** Calls `each` with one client's part of every tensor, and then its number. */
function eachClient(tensors, each) {
  return indices(tensors[0].shape[0]).map((client) =>
    each(...tensors.map((tensor) => tensor.slice(client, 1).squeeze([0])), client),
  );
}

const cut = (whole, at, [clients, ...shape]) =>
  whole.slice([0, at], [clients, tf.util.sizeFromShape(shape)]).reshape([clients, ...shape]);

const operations = {
  cut,

  activate: (x, leak) => tf.leakyRelu(x, leak),

  convolve(xs, matrices, { input: { height, width, channels }, side, stride, padding }) {
    const terms = side * side * channels;
    const sums = eachClient([xs, matrices], (x, matrix) => {
      const filters = matrix.slice(0, terms);
      const images = x.reshape([-1, height, width, channels]);
      const products =
        side * height * width === 1
          ? x.matMul(filters)
          : tf.conv2d(images, filters.reshape([side, side, channels, -1]), stride, padding);
      return matrix.shape[0] > terms ? products.add(matrix.slice(terms).flatten()) : products;
    });
    return tf.stack(sums).reshape([...xs.shape.slice(0, 2), -1]);
  },

  normalise(xs, affines, statisticsAt, { weights, batch, moments: isTraining }) {
    const statistics = cut(weights, statisticsAt, affines.shape);
    const results = eachClient([xs, affines, statistics], (x, affine, running, client) => {
      const count = isTraining ? (batch.samples[client].length * x.shape[0]) / batch.slots : 0;
      const [scale, bias] = tf.split(affine, 2);
      const [mean, variance] =
        count > 1 ? Object.values(tf.moments(x.slice(0, count), 0)) : tf.split(running, 2);
      const values = x.sub(mean).div(variance.add(NORM_EPSILON).sqrt()).mul(scale).add(bias);
      return [values, count > 1 ? tf.concat([mean, variance.mul(count / (count - 1))]) : running];
    });
    const [values, moments] = [0, 1].map((part) => tf.stack(results.map((result) => result[part])));
    return { values, moments };
  },

  crossEntropy(logits, { samples }) {
    const shares = tf.buffer(logits.shape);
    for (const [client, own] of samples.entries())
      for (const [slot, { label }] of own.entries()) shares.set(-1 / own.length, client, slot, label);
    return tf.logSoftmax(logits).mul(shares.toTensor()).sum();
  },

  descend(state, findings, { trainable, proximal, shift, learningRate, momentum, weightDecay }, batch) {
    const parts = (whole) => tf.split(whole, [trainable, whole.shape[1] - trainable], 1);
    const [[weights, running], [velocity, idle], [gradient, moments]] = [
      state.weights,
      state.velocity,
      findings,
    ].map(parts);
    const pull = proximal ? weights.sub(parts(proximal.start)[0]).mul(proximal.mu) : 0;
    const slope = gradient.add(pull).add(shift ? parts(shift)[0] : 0);
    const speed = velocity.mul(momentum).add(slope).add(weights.mul(weightDecay));
    const moved = running.mul(1 - NORM_MOMENTUM).add(moments.mul(NORM_MOMENTUM));
    const hasStep = tf.tensor2d(batch.samples.map(({ length }) => [length])).greater(0);
    return {
      weights: tf.where(hasStep, tf.concat([weights.sub(speed.mul(learningRate)), moved], 1), state.weights),
      velocity: tf.where(hasStep, tf.concat([speed, idle], 1), state.velocity),
    };
  },
};

/** `onJob` hears of each job, and `onStep` of each step's batch. */
export async function createOracle({ room = 2 ** 30, onJob, onStep } = {}) {
  tf.enableProdMode();
  await tf.setBackend('cpu');
  return createTfjsEngine({
    ...operations,
    room,
    makeRoom() {},
    store: (samples) => ({ samples, dispose() {} }),
    async run(job) {
      onJob?.(job);
      return tf.tidy(() => job.work(takeFrom(job.sources)).map((tensor) => tensor.dataSync().slice()));
    },
    descend(...args) {
      onStep?.(args.at(-1));
      return operations.descend(...args);
    },
  });
}
