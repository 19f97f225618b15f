/** A convolution and its two gradients, as three products that read the images' patches in place. */
import * as tf from '@tensorflow/tfjs-core';
import type { Backend } from '../tfjs/backend';
import { type Convolution, sideAfter } from '../tfjs/layers/pass';
import { multiply } from './product';
import { asTensor, runShader } from './shader';

const KERNEL = 'StackedConvolution';
/** The filter gradient's sums are cut into parts no shorter than this, or adding the parts would be the long loop. */
const SHORTEST_PART = 256;

/** A `place` counts the output pixels of all a client's slots. The term after a patch's last is the 1 of the bias. */
const PATCH = `
  fn patchTerm(client : i32, place : i32, term : i32) -> f32 {
    let tap = term / uniforms.channels;
    if (tap == uniforms.side * uniforms.side) { return 1.0; }
    let line = place / uniforms.outWidth;
    let down = line % uniforms.outHeight * uniforms.stride + tap / uniforms.side - uniforms.padding;
    let along = place % uniforms.outWidth * uniforms.stride + tap % uniforms.side - uniforms.padding;
    if (down < 0 || down >= uniforms.height || along < 0 || along >= uniforms.width) { return 0.0; }
    let image = client * uniforms.slots + line / uniforms.outHeight;
    return x[((image * uniforms.height + down) * uniforms.width + along) * uniforms.channels + term % uniforms.channels];
  }`;

const FORWARD = `${PATCH}
  fn left(client : i32, row : i32, term : i32) -> f32 { return patchTerm(client, row, term); }
  fn right(client : i32, term : i32, column : i32) -> f32 {
    return weights[(client * uniforms.terms + term) * uniforms.columns + column];
  }`;

const TO_FILTERS = `${PATCH}
  fn left(client : i32, row : i32, term : i32) -> f32 { return patchTerm(client, term, row); }
  fn right(client : i32, term : i32, column : i32) -> f32 {
    return dy[(client * uniforms.terms + term) * uniforms.columns + column];
  }`;

/** A row is an input pixel, and a term is a tap and a filter: the output that this tap fed from that pixel, if any. */
const TO_INPUT = `
  fn left(client : i32, row : i32, term : i32) -> f32 {
    let tap = term / uniforms.filters;
    let line = row / uniforms.width;
    let corner = vec2i(line % uniforms.height - tap / uniforms.side, row % uniforms.width - tap % uniforms.side) + uniforms.padding;
    let fed = corner / uniforms.stride;
    if (any(corner < vec2i(0)) || any(fed * uniforms.stride != corner) || any(fed >= vec2i(uniforms.outHeight, uniforms.outWidth))) { return 0.0; }
    let image = client * uniforms.slots + line / uniforms.height;
    return dy[((image * uniforms.outHeight + fed.x) * uniforms.outWidth + fed.y) * uniforms.filters + term % uniforms.filters];
  }
  fn right(client : i32, term : i32, column : i32) -> f32 {
    let row = term / uniforms.filters * uniforms.channels + column;
    return weights[(client * uniforms.filterRows + row) * uniforms.filters + term % uniforms.filters];
  }`;

function sizesOf(x: tf.TensorInfo, weights: tf.TensorInfo, convolution: Convolution) {
  const { input, side, stride, padding } = convolution;
  const { height, width, channels } = input;
  const [[clients, slots], [, filterRows, filters]] = [x.shape, weights.shape];
  const [outHeight, outWidth] = [sideAfter(height, convolution), sideAfter(width, convolution)];
  const image = { height, width, channels, outHeight, outWidth };
  const ints = { ...image, side, stride, padding, slots, filterRows, filters };
  return { clients, ints, places: slots * outHeight * outWidth };
}

function forward(x: tf.TensorInfo, weights: tf.TensorInfo, convolution: Convolution): tf.TensorInfo {
  const { clients, ints, places } = sizesOf(x, weights, convolution);
  const sizes = { clients, rows: places, columns: ints.filters, terms: ints.filterRows };
  const sums = multiply('convolve', { ...sizes, inputs: { x, weights }, ints, code: FORWARD });
  return { ...sums, shape: [clients, ints.slots, ints.outHeight * ints.outWidth * ints.filters] };
}

function inputGradient(dy: tf.Tensor, x: tf.Tensor, weights: tf.Tensor, convolution: Convolution) {
  const { clients, ints } = sizesOf(x, weights, convolution);
  const { slots, height, width, channels, side, filters } = ints;
  const sizes = { clients, rows: slots * height * width, columns: channels, terms: side * side * filters };
  const sums = multiply('inputGradient', { ...sizes, inputs: { dy, weights }, ints, code: TO_INPUT });
  return asTensor({ ...sums, shape: x.shape });
}

/**
 * Few weights, each a sum over every pixel of the batch. Workgroups take a part of the pixels each, and
 * a second shader adds the parts in order. Their length depends on the layer alone, and keeps them all
 * about as small as `dy`.
 */
function filterGradient(dy: tf.Tensor, x: tf.Tensor, weights: tf.Tensor, convolution: Convolution) {
  const { clients, ints, places } = sizesOf(x, weights, convolution);
  const sizes = { clients, rows: ints.filterRows, columns: ints.filters, terms: places };
  const partLength = Math.max(SHORTEST_PART, ints.filterRows);
  const sums = multiply('filterGradient', {
    ...sizes,
    partLength,
    inputs: { dy, x },
    ints,
    code: TO_FILTERS,
  });
  const [, parts] = sums.shape;
  if (parts === 1) return asTensor({ ...sums, shape: weights.shape });
  return runShader('addParts', {
    shape: weights.shape,
    inputs: { sums: asTensor(sums) },
    ints: { parts, each: ints.filterRows * ints.filters },
    loop: parts,
    code: `
      let first = index / uniforms.each * uniforms.parts * uniforms.each + index % uniforms.each;
      var total = 0.0;
      for (var part = 0; part < uniforms.parts; part++) { total += sums[first + part * uniforms.each]; }
      return total;`,
  });
}

const convolutionIn = (attrs: unknown) => attrs as Convolution;

// As a kernel, since autograd then asks only for the gradients that it needs: none for the first layer's input.
tf.registerKernel({
  kernelName: KERNEL,
  backendName: 'webgpu',
  kernelFunc: ({ inputs: { x, weights }, attrs }) =>
    forward(x as tf.TensorInfo, weights as tf.TensorInfo, convolutionIn(attrs)),
});
tf.registerGradient({
  kernelName: KERNEL,
  inputsToSave: ['x', 'weights'],
  gradFunc: (dy, [x, weights], attrs) => ({
    x: () => inputGradient(dy as tf.Tensor, x, weights, convolutionIn(attrs)),
    weights: () => filterGradient(dy as tf.Tensor, x, weights, convolutionIn(attrs)),
  }),
});

export const convolve: Backend['convolve'] = (x, weights, convolution) =>
  tf.engine().runKernel(KERNEL, { x, weights }, convolution as unknown as tf.NamedAttrMap);
