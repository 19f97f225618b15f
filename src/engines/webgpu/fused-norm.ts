/** Batch normalisation in three shaders forward and three back. Every sum is taken in a fixed order. */
import type * as tf from '@tensorflow/tfjs-core';
import { NORM_EPSILON } from '../layers';
import type { Backend } from '../tfjs/backend';
import { cut } from './fused';
import { field, runShader, type ShaderCall, withGradient } from './shader';

/**
 * WGSL for an element of a tensor that has `each` numbers for a client: its `client`, its channel `c`, and
 * where the client's numbers begin in x and in a tensor of `pairs`. The first `count` rows are its batch.
 */
const place = (each: string) => `
  let client = index / (${each});
  let c = index % uniforms.channels;
  let first = client * uniforms.rows * uniforms.channels;
  let pairs = 2 * client * uniforms.channels;
  let count = ${field('count', 'client * uniforms.slots')} * uniforms.pixels;`;

const IN_ROWS = place('uniforms.rows * uniforms.channels');
const IN_PAIRS = place('2 * uniforms.channels');

/** The channel's `mean`, and the `inverse` of its deviation. */
const SPREAD = `
  let mean = moments[pairs + c];
  let toBiased = select(1.0, f32(count - 1) / f32(count), count > 1);
  let inverse = inverseSqrt(moments[pairs + uniforms.channels + c] * toBiased + ${NORM_EPSILON});`;

/** Measuring from a value of the batch lets one pass find an accurate variance. */
const ORIGIN = 'let origin = x[first + count / 2 * uniforms.channels + c];';

type Sizes = Record<'clients' | 'rows' | 'channels' | 'slots' | 'pixels' | 'parts', number>;

/**
 * Two sums for each channel, over a client's batch. `parts` threads share a channel, and leave
 * [client, thread, sum, channel] for a second shader to add up. `term` is WGSL for the element `at`.
 */
function partialSums(name: string, sizes: Sizes, call: Pick<ShaderCall, 'inputs' | 'code'>, term: string) {
  return runShader(name, {
    shape: [sizes.clients, sizes.parts, 2 * sizes.channels],
    inputs: call.inputs,
    ints: sizes,
    loop: Math.ceil(sizes.rows / sizes.parts),
    code: `
      ${place('2 * uniforms.parts * uniforms.channels')} ${call.code}
      let isFirst = index % (2 * uniforms.channels) < uniforms.channels;
      var total = 0.0;
      for (var row = index / (2 * uniforms.channels) % uniforms.parts; row < count; row += uniforms.parts) {
        let at = first + row * uniforms.channels + c;
        total += ${term};
      }
      return total;`,
  });
}

const totalOf = (name: string, column: string) => `
  var ${name} = 0.0;
  for (var part = 0; part < uniforms.parts; part++) {
    ${name} += sums[pairs * uniforms.parts + 2 * uniforms.channels * part + ${column}];
  }`;

function momentsOf(x: tf.Tensor, table: tf.Tensor, weights: tf.Tensor2D, statisticsAt: number, sizes: Sizes) {
  const term = '(x[at] - origin) * select(x[at] - origin, 1.0, isFirst)';
  const sums = partialSums('deviations', sizes, { inputs: { x, table }, code: ORIGIN }, term);
  return runShader('moments', {
    shape: [sizes.clients, 2 * sizes.channels],
    inputs: { x, sums, weights, table },
    ints: { ...sizes, statisticsAt, width: weights.shape[1] },
    loop: sizes.parts,
    code: `
      ${IN_PAIRS}
      let column = index - pairs;
      if (count <= 1) { return weights[client * uniforms.width + uniforms.statisticsAt + column]; }
      ${ORIGIN} ${totalOf('sum', 'c')}
      if (column < uniforms.channels) { return origin + sum / f32(count); }
      ${totalOf('squares', 'column')}
      return max(squares - sum * sum / f32(count), 0.0) / f32(count - 1);`,
  });
}

export const normalise: Backend['normalise'] = (input, trained, statisticsAt, pass) => {
  const { shape } = input;
  const [clients, rows, channels] = shape;
  const { table, slots, fullSize } = pass.batch;
  const parts = Math.ceil(Math.sqrt((fullSize * rows) / slots));
  // Outside training, no row counts toward the statistics.
  const sizes = { clients, rows, channels, slots, parts, pixels: pass.moments ? rows / slots : 0 };
  const moments = pass.moments
    ? momentsOf(input, table, pass.weights, statisticsAt, sizes)
    : cut(pass.weights, statisticsAt, trained.shape);
  const forward = (x: tf.Tensor, affine: tf.Tensor) =>
    runShader('normalise', {
      shape,
      inputs: { x, affine, moments, table },
      ints: sizes,
      code: `
        ${IN_ROWS} ${SPREAD}
        return (x[index] - mean) * inverse * affine[pairs + c] + affine[pairs + uniforms.channels + c];`,
    });
  const backward = (dy: tf.Tensor, [x, affine]: tf.Tensor[]) => {
    const term = 'dy[at] * select(1.0, (x[at] - mean) * inverse, isFirst)';
    const sums = partialSums('errors', sizes, { inputs: { dy, x, moments, table }, code: SPREAD }, term);
    const totals = runShader('affineGradient', {
      shape: affine.shape,
      inputs: { sums, table },
      ints: sizes,
      loop: parts,
      code: `${IN_PAIRS} ${totalOf('total', 'index - pairs')} return total;`,
    });
    const dx = runShader('normaliseGradient', {
      shape,
      inputs: { dy, x, affine, moments, totals, table },
      ints: sizes,
      code: `
        ${IN_ROWS} ${SPREAD}
        if (index - first >= count * uniforms.channels) { return 0.0; }
        // Running statistics are constants, so nothing flows back through them.
        let share = select(0.0, 1.0 / f32(count), count > 1);
        let explained = totals[pairs + uniforms.channels + c] + (x[index] - mean) * inverse * totals[pairs + c];
        return (dy[index] - share * explained) * inverse * affine[pairs + c];`,
    });
    return [dx, totals];
  };
  return { values: withGradient([input, trained], forward, backward), moments };
};
