/** Runs WGSL of our own as one dispatch of tfjs's backend, which makes a new tensor. */

import type { WebGPUBackend, WebGPUProgram } from '@tensorflow/tfjs-backend-webgpu';
import { flatDispatchLayout } from '@tensorflow/tfjs-backend-webgpu/dist/webgpu_util';
import * as tf from '@tensorflow/tfjs-core';
import { FIELDS } from '../tfjs/layers/batch';

export const WORKGROUP_SIZE = 64;

export interface ShaderCall {
  shape: number[];
  /** Each is a flat array in the code, which must use them all. */
  inputs: Record<string, tf.TensorInfo>;
  /** These become fields of `uniforms`, so that new values need no new shader. */
  ints?: Record<string, number>;
  floats?: Record<string, number>;
  /** The most terms that a thread adds up. */
  loop?: number;
  code: string;
}

export type Program = WebGPUProgram & Pick<ShaderCall, 'loop'>;

/** WGSL for a field of a batch's table, which must be an input. Slots are counted through all clients. */
export const field = (name: (typeof FIELDS)[number], slot: string) =>
  `table[${FIELDS.length} * (${slot}) + ${FIELDS.indexOf(name)}]`;

/** `code` is a whole module, with `fn main(index : i32)`. One name must always have the same code. */
export function dispatch(name: string, workgroups: number, call: ShaderCall): tf.TensorInfo {
  const { shape, inputs, ints = {}, floats = {}, loop, code } = call;
  const outputShape = [tf.util.sizeFromShape(shape)];
  const program: Program = {
    shaderKey: name,
    variableNames: Object.keys(inputs),
    uniforms: [
      ...Object.keys(ints).map((key) => `${key} : i32,`),
      ...Object.keys(floats).map((key) => `${key} : f32,`),
    ].join(' '),
    outputShape,
    dispatchLayout: flatDispatchLayout(outputShape),
    workgroupSize: [WORKGROUP_SIZE, 1, 1],
    dispatch: [workgroups, 1, 1],
    size: true,
    loop,
    getUserCode: () => code,
  };
  // Told their sizes, tfjs would compile the shader again whenever one happened to equal the output's.
  const flatInputs = Object.values(inputs).map(({ dataId, dtype }) => ({ dataId, dtype, shape: [0] }));
  const output = (tf.backend() as WebGPUBackend).runWebGPUProgram(program, flatInputs, 'float32', [
    ...Object.values(ints).map((value) => ({ type: 'int32', data: [value] })),
    ...Object.values(floats).map((value) => ({ type: 'float32', data: [value] })),
  ]);
  return { ...output, shape };
}

export const asTensor = (info: tf.TensorInfo) => tf.engine().makeTensorFromTensorInfo(info);

/** `code` is the body of a function that returns the element at `index`. */
export function runShader<Result extends tf.Tensor>(name: string, call: ShaderCall): Result {
  const code = `
    fn element(index : i32) -> f32 { ${call.code} }
    fn main(index : i32) { if (index < uniforms.size) { result[index] = element(index); } }`;
  const workgroups = Math.ceil(tf.util.sizeFromShape(call.shape) / WORKGROUP_SIZE);
  return asTensor(dispatch(name, workgroups, { ...call, code })) as Result;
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
