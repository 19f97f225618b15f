/** A model's forward pass and loss in tfjs operations. */
import * as tf from '@tensorflow/tfjs';
import type { Objective } from '../engine';
import { KERNEL_SIDE, type Layer, type Model, trainableLayers } from '../model';
import type { Backend } from './backend';

const NO_ACTIVATION = 1;

/** The trainable tensors, by where each starts among the flat weights, in that order. */
export type Parameters = Map<number, tf.Tensor>;

/** A layer's output before its activation, which is left to be fused with what comes next. */
interface Sums {
  values: tf.Tensor2D;
  leak: number;
}

/** A dense layer's biases follow its weights, so both are one matrix, for inputs that end in a 1. */
function shapesOf(layer: Layer): [at: number, shape: number[]][] {
  if (layer.kind === 'dense') return [[layer.weightsAt, [layer.inputs + 1, layer.outputs]]];
  const filters = layer.output.channels;
  return [
    [layer.weightsAt, [KERNEL_SIDE, KERNEL_SIDE, layer.input.channels, filters]],
    [layer.biasAt, [filters]],
  ];
}

function unitRows(x: tf.Tensor, shortest: number): tf.Tensor2D {
  // The floor comes before the root, whose slope at zero is infinite.
  return x.div(
    x
      .square()
      .sum(1, true)
      .maximum(shortest ** 2)
      .sqrt(),
  );
}

const constant = tf.customGrad((x) => ({
  value: (x as tf.Tensor).clone(),
  gradFunc: (dy) => tf.zerosLike(dy),
}));

/** Holds tensors, so it lives inside one `Backend.run`. */
export class Network {
  private readonly backend: Backend;
  private readonly model: Model;
  private readonly prototypes?: tf.Tensor2D;

  constructor(backend: Backend, model: Model) {
    this.backend = backend;
    this.model = model;
    const { head, features, classes } = model;
    if (head.kind === 'cosine') this.prototypes = tf.tensor2d(head.prototypes, [features, classes]);
    if (head.kind === 'frozen')
      this.prototypes = tf.tensor2d([...head.prototypes, ...head.bias], [features + 1, classes]);
  }

  parameters(weights: tf.Tensor1D): Parameters {
    const shapes = trainableLayers(this.model).flatMap(shapesOf);
    if (this.model.head.kind === 'cosine') shapes.push([this.model.head.scaleAt, [1]]);
    return new Map(shapes.map(([at, shape]) => [at, this.backend.cut(weights, at, shape)]));
  }

  body(parameters: Parameters, x: tf.Tensor2D): Sums {
    let sums: Sums = { values: x, leak: NO_ACTIVATION };
    for (const layer of this.model.body) {
      const isActivated = layer.kind === 'conv' || layer.activated;
      sums = {
        values: this.apply(layer, parameters, sums),
        leak: isActivated ? this.model.leak : NO_ACTIVATION,
      };
    }
    return sums;
  }

  features({ values, leak }: Sums): tf.Tensor2D {
    return leak === NO_ACTIVATION ? values : this.backend.activate(values, leak, false);
  }

  logits(parameters: Parameters, body: Sums): tf.Tensor2D {
    const { head } = this.model;
    if (head.kind === 'dense') return this.apply(head.classifier, parameters, body);
    const prototypes = this.prototypes as tf.Tensor2D;
    if (head.kind === 'frozen') return this.affine(body, prototypes);
    return unitRows(this.features(body), 1e-12)
      .matMul(prototypes)
      .mul(parameters.get(head.scaleAt) as tf.Tensor);
  }

  /** Returns the loss of a batch as a function of the parameters. The proximal term is `descend`'s. */
  loss({ contrastive, logitOffsets }: Objective, start: tf.Tensor1D) {
    const { head } = this.model;
    const offsets = logitOffsets && tf.tensor1d(logitOffsets);
    const contrast = contrastive?.mu ? this.contrast(contrastive, start) : undefined;
    return (parameters: Parameters, x: tf.Tensor2D, crossEntropy: (logits: tf.Tensor2D) => tf.Tensor) => {
      const body = this.body(parameters, x);
      const logits = this.logits(parameters, body);
      const terms = [crossEntropy(offsets ? logits.add(offsets) : logits)];
      if (head.kind === 'frozen') {
        const values = constant(body.values) as tf.Tensor2D;
        terms.push(crossEntropy(this.apply(head.auxiliary, parameters, { ...body, values })));
      }
      if (contrast) terms.push(contrast(body, x));
      return terms.reduce((total, term) => total.add(term));
    };
  }

  private contrast({ mu, temperature, previous }: NonNullable<Objective['contrastive']>, start: tf.Tensor1D) {
    const frozen = [tf.tensor1d(previous), start].map((weights) => this.parameters(weights));
    const direction = (body: Sums) => unitRows(this.features(body), 1e-8);
    return (body: Sums, x: tf.Tensor2D) => {
      const [toPrevious, toGlobal] = frozen.map((parameters) => direction(this.body(parameters, x)));
      const gaps = direction(body).mul(toPrevious.sub(toGlobal)).sum(1);
      return gaps
        .div(temperature)
        .softplus()
        .sum()
        .mul(mu / gaps.size);
    };
  }

  private apply(layer: Layer, parameters: Parameters, input: Sums): tf.Tensor2D {
    const weights = parameters.get(layer.weightsAt) as tf.Tensor;
    if (layer.kind === 'dense') return this.affine(input, weights);
    const { height, width, channels } = layer.input;
    const images = this.features(input).reshape<tf.Tensor4D>([-1, height, width, channels]);
    // The bias and the activation keep a window's order, so they can follow the pooling, on a quarter as much.
    const pooled = tf.maxPool(tf.conv2d(images, weights as tf.Tensor4D, 1, 'valid'), 2, 2, 'valid');
    return pooled.add(parameters.get(layer.biasAt) as tf.Tensor).reshape([images.shape[0], -1]);
  }

  private affine({ values, leak }: Sums, matrix: tf.Tensor): tf.Tensor2D {
    return tf.matMul(this.backend.activate(values, leak, true), matrix);
  }
}
