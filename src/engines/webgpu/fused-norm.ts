/** Batch normalisation in three shaders forward and three back. Every sum is taken in a fixed order. */
import type * as tf from '@tensorflow/tfjs-core';
import { NORM_EPSILON } from '../layers';
import type { Backend } from '../tfjs/backend';
import { runShader, type ShaderCall, withGradient } from './shader';

/** WGSL for the channel `c`: its `mean`, and the `inverse` of its deviation. */
const CHANNEL = `
  let c = index % uniforms.channels;
  let mean = moments[c];
  let inverse = inverseSqrt(moments[uniforms.channels + c] * uniforms.toBiased + ${NORM_EPSILON});`;

/**
 * Two sums for each channel, over all rows. About √rows threads share a channel, and leave a matrix of
 * [thread, sum, channel] for a second shader to add up. `term` is WGSL for the element `at`.
 */
function partialSums(
  name: string,
  [rows, channels]: number[],
  call: Omit<ShaderCall, 'shape'>,
  term: string,
) {
  const parts = Math.ceil(Math.sqrt(rows));
  return runShader(name, {
    ...call,
    shape: [parts, 2 * channels],
    ints: { rows, channels, parts },
    code: `
      ${call.code}
      let isFirst = index % (2 * uniforms.channels) < uniforms.channels;
      var total = 0.0;
      for (var row = index / (2 * uniforms.channels); row < uniforms.rows; row += uniforms.parts) {
        let at = row * uniforms.channels + c;
        total += ${term};
      }
      return total;`,
  });
}

const totalOf = (name: string, column: string) => `
  var ${name} = 0.0;
  for (var part = 0; part < uniforms.parts; part++) { ${name} += sums[2 * uniforms.channels * part + ${column}]; }`;

/** Measuring from a value of the batch lets one pass find an accurate variance. */
function momentsOf(x: tf.Tensor2D): tf.Tensor {
  const [rows, channels] = x.shape;
  const code = `
    let c = index % uniforms.channels;
    let origin = x[uniforms.rows / 2 * uniforms.channels + c];`;
  const term = '(x[at] - origin) * select(x[at] - origin, 1.0, isFirst)';
  const sums = partialSums('deviations', x.shape, { inputs: { x }, code }, term);
  return runShader('moments', {
    shape: [2 * channels],
    inputs: { x, sums },
    ints: { rows, channels, parts: sums.shape[0] },
    code: `
      ${code} ${totalOf('sum', 'c')}
      let count = f32(uniforms.rows);
      if (index < uniforms.channels) { return origin + sum / count; }
      ${totalOf('squares', 'index')}
      return max(squares - sum * sum / count, 0.0) / (count - 1.0);`,
  });
}

export const normalise: Backend['normalise'] = (input, trained, running) => {
  const { shape } = input;
  const [rows, channels] = shape;
  const moments = running ?? momentsOf(input);
  const toBiased = running ? 1 : (rows - 1) / rows;
  const forward = (x: tf.Tensor, affine: tf.Tensor) =>
    runShader('normalise', {
      shape,
      inputs: { x, affine, moments },
      ints: { channels },
      floats: { toBiased },
      code: `${CHANNEL} return (x[index] - mean) * inverse * affine[c] + affine[uniforms.channels + c];`,
    });
  const backward = (dy: tf.Tensor, [x, affine]: tf.Tensor[]) => {
    const call = { inputs: { dy, x, moments }, floats: { toBiased }, code: CHANNEL };
    const sums = partialSums(
      'errors',
      shape,
      call,
      'dy[at] * select(1.0, (x[at] - mean) * inverse, isFirst)',
    );
    const totals = runShader('affineGradient', {
      shape: affine.shape,
      inputs: { sums },
      ints: { channels, parts: sums.shape[0] },
      code: `${totalOf('total', 'index')} return total;`,
    });
    const dx = runShader('normaliseGradient', {
      shape,
      inputs: { dy, x, affine, moments, totals },
      ints: { channels },
      // Running statistics are constants, so nothing flows back through them.
      floats: { toBiased, share: running ? 0 : 1 / rows },
      code: `
        ${CHANNEL}
        let explained = totals[uniforms.channels + c] + (x[index] - mean) * inverse * totals[c];
        return (dy[index] - uniforms.share * explained) * inverse * affine[c];`,
    });
    return [dx, totals];
  };
  return { values: withGradient([input, trained], forward, backward) as tf.Tensor2D, moments };
};
