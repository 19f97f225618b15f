/** Each kind of layer in tfjs's standard layers. A function adds some to a graph, and returns the last one's name. */
import {
  byKind,
  type DenseLayer,
  type Head,
  KERNEL_SIDE,
  type Layer,
  NORM_EPSILON,
  type Norm,
} from '../layers';
import type { Model } from '../model';

export interface KerasLayer {
  kind: string;
  name: string;
  inputs: string[];
  config: object;
  /** In the order in which the layer makes them. */
  weights: Record<string, { shape: number[]; values: Float32Array }>;
}

export class Graph {
  readonly layers: KerasLayer[] = [];
  readonly model: Model;
  readonly weights: Float32Array;

  constructor(model: Model, weights: Float32Array) {
    this.model = model;
    this.weights = weights;
  }

  add(kind: string, inputs: string | string[], config = {}, weights: KerasLayer['weights'] = {}): string {
    const name = `${kind.toLowerCase()}_${this.layers.length}`;
    this.layers.push({ kind, name, inputs: [inputs].flat(), config, weights });
    return name;
  }

  cut(at: number, ...shape: number[]) {
    return { shape, values: this.weights.subarray(at, at + shape.reduce((size, side) => size * side)) };
  }

  activate(from: string): string {
    const { leak } = this.model;
    return leak ? this.add('LeakyReLU', from, { alpha: leak }) : this.add('ReLU', from);
  }
}

const vector = (values: ArrayLike<number>) => ({ shape: [values.length], values: Float32Array.from(values) });

function constantDense(from: string, graph: Graph, units: number, values: Float32Array, bias?: Float32Array) {
  const weights = {
    kernel: { shape: [values.length / units, units], values },
    ...(bias && { bias: vector(bias) }),
  };
  return graph.add('Dense', from, { units, use_bias: Boolean(bias) }, weights);
}

function dense({ inputs, outputs, weightsAt, biasAt, activated }: DenseLayer, from: string, graph: Graph) {
  const [kernel, bias] = [graph.cut(weightsAt, inputs, outputs), graph.cut(biasAt, outputs)];
  const sums = constantDense(from, graph, outputs, kernel.values, bias.values);
  return activated ? graph.activate(sums) : sums;
}

function normalised({ scaleAt, biasAt, statisticsAt }: Norm, channels: number, from: string, graph: Graph) {
  const meansAt = graph.model.trainable + statisticsAt;
  const weights = {
    gamma: graph.cut(scaleAt, channels),
    beta: graph.cut(biasAt, channels),
    moving_mean: graph.cut(meansAt, channels),
    moving_variance: graph.cut(meansAt + channels, channels),
  };
  return graph.add('BatchNormalization', from, { epsilon: NORM_EPSILON, momentum: 0.9 }, weights);
}

export function addLayers(layers: Layer[], from: string, graph: Graph): string {
  return layers.reduce((last, layer) => addLayer(layer, last, graph), from);
}

const addLayer = byKind<[from: string, graph: Graph], string>({
  dense,

  conv(layer, from, graph) {
    const filters = layer.output.channels;
    const weights = {
      kernel: graph.cut(layer.weightsAt, KERNEL_SIDE, KERNEL_SIDE, layer.input.channels, filters),
      bias: graph.cut(layer.biasAt, filters),
    };
    const config = { filters, kernel_size: [KERNEL_SIDE, KERNEL_SIDE], use_bias: true };
    const sums = graph.add('Conv2D', from, config, weights);
    const pooled = graph.add('MaxPooling2D', graph.activate(sums), { pool_size: [2, 2] });
    const { body } = graph.model;
    return body[body.indexOf(layer) + 1]?.kind === 'conv' ? pooled : graph.add('Flatten', pooled);
  },

  // Batch normalisation with fixed statistics is the one standard layer with constants for each channel.
  standardise({ means, deviations }, from, graph) {
    const weights = {
      moving_mean: vector(means),
      moving_variance: vector(deviations.map((value) => value ** 2)),
    };
    const config = { epsilon: 0, center: false, scale: false, trainable: false };
    return graph.add('BatchNormalization', from, config, weights);
  },

  'norm-conv'(layer, from, graph) {
    const { side, stride, input } = layer;
    const filters = layer.output.channels;
    const padded = side === 1 ? from : graph.add('ZeroPadding2D', from, { padding: [1, 1] });
    const config = { filters, kernel_size: [side, side], strides: [stride, stride], use_bias: false };
    const kernel = graph.cut(layer.weightsAt, side, side, input.channels, filters);
    const sums = normalised(layer, filters, graph.add('Conv2D', padded, config, { kernel }), graph);
    return layer.activated ? graph.add('ReLU', sums) : sums;
  },

  residual({ path, shortcut }, from, graph) {
    const ends = [path, shortcut].map((layers) => addLayers(layers, from, graph));
    return graph.add('ReLU', graph.add('Add', ends));
  },

  'average-pool': (_, from, graph) => graph.add('GlobalAveragePooling2D', from),
});

export function addHead(head: Head, from: string, graph: Graph): string {
  const { features, classes } = graph.model;
  if (head.kind === 'dense') return dense(head.classifier, from, graph);
  if (head.kind === 'frozen') return constantDense(from, graph, classes, head.prototypes, head.bias);
  const input = head.kind === 'frame' ? normalised(head.norm, features, from, graph) : from;
  const scale = head.kind === 'frame' ? 1 : graph.weights[head.scaleAt];
  // No standard layer divides by a length. But (f, −f) has mean 0 and variance ‖f‖² / d,
  // so layer normalisation turns its first half into √d · f / ‖f‖.
  const mirror = new Float32Array(features * 2 * features);
  for (let i = 0; i < features; i++) {
    mirror[i * 2 * features + i] = 1;
    mirror[i * 2 * features + features + i] = -1;
  }
  const prototypes = new Float32Array(2 * features * classes);
  prototypes.set(head.prototypes.map((value) => (value * scale) / Math.sqrt(features)));
  const config = { epsilon: 1e-24 / features, center: false, scale: false };
  const unit = graph.add('LayerNormalization', constantDense(input, graph, 2 * features, mirror), config);
  return constantDense(unit, graph, classes, prototypes);
}

/** No standard layer only adds a vector, so this is a dense one that passes its inputs through. */
export function addShift(offsets: Float32Array, from: string, graph: Graph): string {
  const { length } = offsets;
  const identity = new Float32Array(length * length).map((_, at) => Number(at % (length + 1) === 0));
  return constantDense(from, graph, length, identity, offsets);
}
