/** The operations of backend.ts as one shader each. On networks this small, a dispatch costs more than its work. */
import * as tf from '@tensorflow/tfjs';
import type { Backend, Batch } from './backend';
import { runShader } from './shader';

/** `data` holds floats, or as int32 four pixels an element. */
export function takeBatch(data: tf.Tensor, width: number, batch: Batch, pixelShift: number): tf.Tensor2D {
  const isPixels = data.dtype === 'int32';
  const pixel = 'f32(extractBits(bitcast<u32>(data[at / 4]), u32(at % 4) * 8u, 8u)) / 255.0 - uniforms.shift';
  return runShader(isPixels ? 'takePixels' : 'takeFloats', {
    shape: [batch.size, width],
    inputs: { data, order: batch.order },
    ints: { start: batch.start, width },
    floats: { shift: pixelShift },
    code: `
      let at = order[uniforms.start + index / uniforms.width] * uniforms.width + index % uniforms.width;
      return ${isPixels ? pixel : 'data[at]'};`,
  });
}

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
  return withGradient(input, forward, backward) as tf.Tensor2D;
};

/** Training never reads the loss, so only its gradient is computed. */
export const crossEntropy: Backend['crossEntropy'] = (input, labels, { order, start, size }) => {
  const backward = (_dy: tf.Tensor, [logits]: tf.Tensor[]) =>
    runShader('crossEntropyGradient', {
      shape: input.shape,
      inputs: { logits, labels, order },
      ints: { start, rows: size, classes: input.shape[1] },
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
  return withGradient(input, () => tf.scalar(0), backward);
};

export const descend: Backend['descend'] = (state, gradient, start, sgd, mu) =>
  runShader('descend', {
    shape: state.shape,
    inputs: { state, gradient, start },
    ints: { count: gradient.size },
    floats: { rate: sgd.learningRate, momentum: sgd.momentum, decay: sgd.weightDecay, mu },
    code: `
      let at = index % uniforms.count;
      let weight = state[at];
      let slope = gradient[at] + uniforms.mu * (weight - start[at]) + uniforms.decay * weight;
      let speed = uniforms.momentum * state[uniforms.count + at] + slope;
      return select(speed, weight - uniforms.rate * speed, index < uniforms.count);`,
  });

/** Puts a pair of shaders on autograd's tape. */
function withGradient(
  x: tf.Tensor,
  forward: (x: tf.Tensor) => tf.Tensor,
  gradFunc: (dy: tf.Tensor, saved: tf.Tensor[]) => tf.Tensor,
): tf.Tensor {
  return tf.customGrad((_x, save) => {
    (save as tf.GradSaveFunc)([x]);
    return { value: forward(x), gradFunc };
  })(x);
}
