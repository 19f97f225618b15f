/** Runs a few lines of WGSL, once for each element of a new tensor, as one dispatch of tfjs's backend. */

import type { WebGPUBackend, WebGPUProgram } from '@tensorflow/tfjs-backend-webgpu';
import { computeDispatch, flatDispatchLayout } from '@tensorflow/tfjs-backend-webgpu/dist/webgpu_util';
import * as tf from '@tensorflow/tfjs-core';

export interface ShaderCall {
  shape: number[];
  /** Each is a flat array in the code, which must use them all. */
  inputs: Record<string, tf.Tensor>;
  /** These become fields of `uniforms`, so that new values need no new shader. */
  ints?: Record<string, number>;
  floats?: Record<string, number>;
  /** The body of a function that returns the element at `index`. */
  code: string;
}

export function runShader<Result extends tf.Tensor>(name: string, call: ShaderCall): Result {
  const { shape, inputs, ints = {}, floats = {}, code } = call;
  const outputShape = [tf.util.sizeFromShape(shape)];
  const dispatchLayout = flatDispatchLayout(outputShape);
  const workgroupSize: [number, number, number] = [64, 1, 1];
  const program: WebGPUProgram = {
    shaderKey: name,
    variableNames: Object.keys(inputs),
    uniforms: [
      ...Object.keys(ints).map((field) => `${field} : i32,`),
      ...Object.keys(floats).map((field) => `${field} : f32,`),
    ].join(' '),
    outputShape,
    dispatchLayout,
    workgroupSize,
    dispatch: computeDispatch(dispatchLayout, outputShape, workgroupSize),
    size: true,
    getUserCode: () => `
      fn element(index : i32) -> f32 { ${code} }
      fn main(index : i32) { if (index < uniforms.size) { result[index] = element(index); } }`,
  };
  const flatInputs = Object.values(inputs).map(({ dataId, dtype, size }) => ({
    dataId,
    dtype,
    shape: [size],
  }));
  const output = (tf.backend() as WebGPUBackend).runWebGPUProgram(program, flatInputs, 'float32', [
    ...Object.values(ints).map((value) => ({ type: 'int32', data: [value] })),
    ...Object.values(floats).map((value) => ({ type: 'float32', data: [value] })),
  ]);
  return tf.engine().makeTensorFromTensorInfo({ ...output, shape }) as Result;
}

/** Puts shaders on autograd's tape. `gradFunc` is given the inputs again, and returns a gradient for each. */
export function withGradient(
  inputs: tf.Tensor[],
  forward: (...inputs: tf.Tensor[]) => tf.Tensor,
  gradFunc: (dy: tf.Tensor, inputs: tf.Tensor[]) => tf.Tensor | tf.Tensor[],
): tf.Tensor {
  return tf.customGrad((...given) => {
    (given.at(-1) as tf.GradSaveFunc)(inputs);
    return { value: forward(...inputs), gradFunc };
  })(...inputs);
}
