/** Operations of ../tfjs/backend.ts as shaders of our own. On small networks, a dispatch costs more than its work. */
import * as tf from '@tensorflow/tfjs-core';
import { NORM_MOMENTUM } from '../layers';
import type { Backend } from '../tfjs/backend';
import { field, runShader, withGradient } from './shader';

export const cut: Backend['cut'] = (whole, at, shape) =>
  runShader('cut', {
    shape,
    inputs: { whole },
    ints: { at, each: tf.util.sizeFromShape(shape.slice(1)), width: whole.shape[1] },
    code: 'return whole[index / uniforms.each * uniforms.width + uniforms.at + index % uniforms.each];',
  });

export const activate: Backend['activate'] = (input, leak) => {
  // The activation and its gradient are the same choice, of x's own values or of the slopes.
  const gate = (values: tf.Tensor, [x]: tf.Tensor[]) =>
    runShader('activate', {
      shape: input.shape,
      inputs: { values, x },
      floats: { leak },
      code: 'return select(uniforms.leak * values[index], values[index], x[index] > 0.0);',
    });
  return withGradient([input], (x) => gate(x, [x]), gate) as tf.Tensor3D;
};

/** Training never reads the loss, so only its gradient is computed. */
export const crossEntropy: Backend['crossEntropy'] = (input, { table, slots }) => {
  const classes = input.shape[2];
  const backward = (_dy: tf.Tensor, [logits]: tf.Tensor[]) =>
    runShader('crossEntropyGradient', {
      shape: input.shape,
      inputs: { logits, table },
      ints: { slots, classes },
      loop: classes,
      code: `
        let slot = index / uniforms.classes;
        let count = ${field('count', 'slot')};
        if (slot % uniforms.slots >= count) { return 0.0; }
        let first = slot * uniforms.classes;
        var largest = logits[first];
        for (var c = 1; c < uniforms.classes; c++) { largest = max(largest, logits[first + c]); }
        var total = 0.0;
        for (var c = 0; c < uniforms.classes; c++) { total += exp(logits[first + c] - largest); }
        let isLabel = ${field('label', 'slot')} == index - first;
        return (exp(logits[index] - largest) / total - f32(isLabel)) / f32(count);`,
    });
  return withGradient([input], () => tf.scalar(0), backward);
};

const HAS_FINISHED = `${field('count', 'index / uniforms.width * uniforms.slots')} == 0`;
const IS_STATISTIC = 'index % uniforms.width >= uniforms.trainable';

export const descend: Backend['descend'] = ({ weights, velocity }, findings, descent, { table, slots }) => {
  const { trainable, proximal, shift } = descent;
  const ints = { trainable, slots, width: weights.shape[1] };
  const speed = runShader<tf.Tensor2D>(shift ? 'accelerateShifted' : 'accelerate', {
    shape: weights.shape,
    inputs: {
      weights,
      velocity,
      findings,
      table,
      start: proximal?.start ?? weights,
      ...(shift && { shift }),
    },
    ints,
    floats: { momentum: descent.momentum, decay: descent.weightDecay, mu: proximal?.mu ?? 0 },
    code: `
      if (${HAS_FINISHED} || ${IS_STATISTIC}) { return velocity[index]; }
      let weight = weights[index];
      let slope = findings[index] + uniforms.mu * (weight - start[index]) + uniforms.decay * weight;
      return uniforms.momentum * velocity[index] + slope ${shift ? '+ shift[index]' : ''};`,
  });
  const moved = runShader<tf.Tensor2D>('move', {
    shape: weights.shape,
    inputs: { weights, speed, findings, table },
    ints,
    floats: { rate: descent.learningRate },
    code: `
      let weight = weights[index];
      if (${HAS_FINISHED}) { return weight; }
      if (${IS_STATISTIC}) { return weight + ${NORM_MOMENTUM} * (findings[index] - weight); }
      return weight - uniforms.rate * speed[index];`,
  });
  return { weights: moved, velocity: speed };
};
