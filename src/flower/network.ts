/** A model as the app's network.py reads it: a list of layers, and weights as a PyTorch state dict. */
import type { ImageShape } from '../data/dataset';
import { byKind, KERNEL_SIDE, type Layer } from '../engines/layers';
import type { Model } from '../engines/model';

type Numbers = Float32Array | Uint32Array;
export type StateDict = Record<string, { values: Numbers; shape: number[] }>;

/** The classifier is one more layer. */
function layersOf({ body, head }: Model): Layer[] {
  if (head.kind !== 'dense') throw new Error(`The Flower app has no ${head.kind} head.`);
  return [...body, head.classifier];
}

const describe: (layer: Layer) => object = byKind<[], object>({
  dense: ({ kind, inputs, outputs, activated }) => ({ kind, inputs, outputs, activated }),
  conv: ({ kind, input, output }) => ({
    kind,
    inputs: input.channels,
    outputs: output.channels,
    side: KERNEL_SIDE,
    activated: true,
  }),
  'norm-conv': ({ kind, input, output, side, stride, activated }) => ({
    kind,
    inputs: input.channels,
    outputs: output.channels,
    side,
    stride,
    activated,
  }),
  residual: ({ kind, path, shortcut }) => ({
    kind,
    path: path.map((layer) => describe(layer)),
    shortcut: shortcut.map((layer) => describe(layer)),
  }),
  standardise: ({ kind, means, deviations }) => ({ kind, means, deviations }),
  'average-pool': ({ kind }) => ({ kind }),
});

export function describeNetwork(model: Model) {
  const { pixelShift, leak } = model;
  return { pixelShift, leak, layers: layersOf(model).map((layer) => describe(layer)) };
}

/** From our [place, input channel, output] to PyTorch's [output, input channel, place]. */
function transposed(weights: Numbers, at: number, places: number, channels: number, outputs: number) {
  const values = weights.slice(at, at + places * channels * outputs);
  for (let place = 0; place < places; place++)
    for (let channel = 0; channel < channels; channel++)
      for (let output = 0; output < outputs; output++)
        values[(output * channels + channel) * places + place] = weights[at++];
  return values;
}

/** Names follow the places of the modules that network.py makes of each layer. */
export function toStateDict(model: Model, weights: Numbers): StateDict {
  const state: StateDict = {};
  const addVector = (name: string, at: number, length: number) => {
    state[name] = { values: weights.slice(at, at + length), shape: [length] };
  };
  const addKernel = (name: string, at: number, side: number, inputs: number, outputs: number) => {
    state[name] = {
      values: transposed(weights, at, side ** 2, inputs, outputs),
      shape: [outputs, inputs, side, side],
    };
  };
  // What a dense layer flattens: we put an image's channels last, and PyTorch puts them first.
  let image: ImageShape | undefined = model.image;

  const addAll = (layers: Layer[], prefix: string): void => {
    for (const [at, layer] of layers.entries()) add(layer, `${prefix}${at}`);
  };
  const add = byKind<[name: string], void>({
    dense({ inputs, outputs, weightsAt, biasAt }, name) {
      const channels = image?.channels ?? inputs;
      const values = transposed(weights, weightsAt, inputs / channels, channels, outputs);
      state[`${name}.1.weight`] = { values, shape: [outputs, inputs] };
      addVector(`${name}.1.bias`, biasAt, outputs);
      image = undefined;
    },
    conv({ input, output, weightsAt, biasAt }, name) {
      addKernel(`${name}.0.weight`, weightsAt, KERNEL_SIDE, input.channels, output.channels);
      addVector(`${name}.0.bias`, biasAt, output.channels);
      image = output;
    },
    'norm-conv'({ input, output: { channels }, side, weightsAt, scaleAt, biasAt, statisticsAt }, name) {
      addKernel(`${name}.0.weight`, weightsAt, side, input.channels, channels);
      addVector(`${name}.1.weight`, scaleAt, channels);
      addVector(`${name}.1.bias`, biasAt, channels);
      addVector(`${name}.1.running_mean`, model.trainable + statisticsAt, channels);
      addVector(`${name}.1.running_var`, model.trainable + statisticsAt + channels, channels);
    },
    residual({ path, shortcut }, name) {
      addAll(path, `${name}.0.path.`);
      addAll(shortcut, `${name}.0.shortcut.`);
    },
    standardise() {},
    'average-pool'() {
      image = undefined;
    },
  });
  addAll(layersOf(model), '');
  return state;
}
