/** Operations of ../tfjs/backend.ts as shaders of our own. On small networks, a dispatch costs more than its work. */
import * as tf from '@tensorflow/tfjs-core';
import { NORM_MOMENTUM } from '../layers';
import type { Backend } from '../tfjs/backend';
import { runShader, withGradient } from './shader';

export const cut: Backend['cut'] = (whole, at, shape) =>
  runShader('cut', { shape, inputs: { whole }, ints: { at }, code: 'return whole[uniforms.at + index];' });

export const activate: Backend['activate'] = (input, leak, withOnes) => {
  const [rows, width] = input.shape;
  const ints = { width, outputWidth: withOnes ? width + 1 : width };
  const forward = (x: tf.Tensor) =>
    runShader('activate', {
      shape: [rows, ints.outputWidth],
      inputs: { x },
      ints,
      floats: { leak },
      code: `
        let column = index % uniforms.outputWidth;
        if (column == uniforms.width) { return 1.0; }
        let value = x[index / uniforms.outputWidth * uniforms.width + column];
        return select(uniforms.leak * value, value, value > 0.0);`,
    });
  const backward = (dy: tf.Tensor, [x]: tf.Tensor[]) =>
    runShader('activateGradient', {
      shape: [rows, width],
      inputs: { dy, x },
      ints,
      floats: { leak },
      code: `
        let slope = dy[index / uniforms.width * uniforms.outputWidth + index % uniforms.width];
        return select(uniforms.leak * slope, slope, x[index] > 0.0);`,
    });
  return withGradient([input], forward, backward) as tf.Tensor2D;
};

/** Training never reads the loss, so only its gradient is computed. */
export const crossEntropy: Backend['crossEntropy'] = (input, labels, { order, start }) => {
  const backward = (_dy: tf.Tensor, [logits]: tf.Tensor[]) =>
    runShader('crossEntropyGradient', {
      shape: input.shape,
      inputs: { logits, labels, order },
      ints: { start, rows: input.shape[0], classes: input.shape[1] },
      code: `
        let row = index / uniforms.classes;
        let first = row * uniforms.classes;
        var largest = logits[first];
        for (var c = 1; c < uniforms.classes; c++) { largest = max(largest, logits[first + c]); }
        var total = 0.0;
        for (var c = 0; c < uniforms.classes; c++) { total += exp(logits[first + c] - largest); }
        let isLabel = labels[order[uniforms.start + row]] == index - first;
        return (exp(logits[index] - largest) / total - f32(isLabel)) / f32(uniforms.rows);`,
    });
  return withGradient([input], () => tf.scalar(0), backward);
};

export const descend: Backend['descend'] = ({ weights, velocity }, findings, descent) => {
  const { trainable, start, shift } = descent;
  const speed = runShader<tf.Tensor1D>(shift ? 'accelerateShifted' : 'accelerate', {
    shape: weights.shape,
    inputs: { weights, velocity, findings, start, ...(shift && { shift }) },
    ints: { trainable },
    floats: { momentum: descent.momentum, decay: descent.weightDecay, mu: descent.proximalMu },
    code: `
      if (index >= uniforms.trainable) { return velocity[index]; }
      let weight = weights[index];
      let slope = findings[index] + uniforms.mu * (weight - start[index]) + uniforms.decay * weight;
      return uniforms.momentum * velocity[index] + slope ${shift ? '+ shift[index]' : ''};`,
  });
  const moved = runShader<tf.Tensor1D>('move', {
    shape: weights.shape,
    inputs: { weights, speed, findings },
    ints: { trainable },
    floats: { rate: descent.learningRate },
    code: `
      let weight = weights[index];
      if (index < uniforms.trainable) { return weight - uniforms.rate * speed[index]; }
      return weight + ${NORM_MOMENTUM} * (findings[index] - weight);`,
  });
  return { weights: moved, velocity: speed };
};
