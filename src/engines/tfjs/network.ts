/**
 * A model's forward pass and loss in tfjs operations, for a stack of clients. The loss is the sum of theirs,
 * so its gradient holds each client's own. Only functions are used: the bundle has no chained ones.
 */
import * as tf from '@tensorflow/tfjs-core';
import { countLabels } from '../../math/arrays';
import type { Turn } from '../engine';
import type { Layer } from '../layers';
import type { Model } from '../model';
import type { Backend } from './backend';
import { averagePool } from './layers/average-pool';
import { type Batch, stacked } from './layers/batch';
import { conv } from './layers/conv';
import { dense, multiply } from './layers/dense';
import { normConv } from './layers/norm-conv';
import {
  bySlot,
  type LayerKind,
  normalise,
  normStretch,
  type Pass,
  type Stretch,
  tensorAt,
} from './layers/pass';
import { residual } from './layers/residual';
import { standardise } from './layers/standardise';

const KINDS: Record<Layer['kind'], LayerKind<Layer>> = {
  dense,
  conv,
  standardise,
  'norm-conv': normConv,
  residual,
  'average-pool': averagePool,
};

/** In the order of the flat weights. */
function stretchesOf({ body, head, features }: Model): Stretch[] {
  const ofBody = body.flatMap((layer) => KINDS[layer.kind].stretches(layer));
  if (head.kind === 'cosine') return [...ofBody, [head.scaleAt, [1, 1]]];
  if (head.kind === 'frame') return [...ofBody, normStretch(head.norm, features)];
  return [...ofBody, ...dense.stretches(head.kind === 'dense' ? head.classifier : head.auxiliary)];
}

function unitRows(x: tf.Tensor3D, shortest: number): tf.Tensor3D {
  // The floor comes before the root, whose slope at zero is infinite.
  return tf.div(x, tf.sqrt(tf.maximum(tf.sum(tf.square(x), 2, true), shortest ** 2)));
}

const constant = tf.customGrad((x) => ({
  value: tf.clone(x as tf.Tensor),
  gradFunc: (dy) => tf.zerosLike(dy),
}));

/** The frame head's loss. */
function regression(logits: tf.Tensor3D, { samples, slots }: Batch): tf.Tensor {
  const classes = logits.shape[2];
  const shares = new Float32Array(logits.size);
  for (const [client, own] of samples.entries()) {
    const labels = own.map(({ label = 0 }) => label);
    const counts = countLabels(labels, classes);
    const present = counts.filter(Boolean).length;
    for (const [slot, label] of labels.entries())
      shares[(client * slots + slot) * classes + label] = 0.5 / (present * counts[label]);
  }
  return tf.sum(tf.mul(tf.square(tf.sub(logits, 1)), tf.tensor3d(shares, logits.shape)));
}

/** The sum over the clients of `factor` times the mean of their own slots. */
function sumOfMeans(values: tf.Tensor, factor: number, { samples, slots }: Batch): tf.Tensor {
  const shares = new Float32Array(values.size);
  for (const [client, { length }] of samples.entries())
    shares.fill(factor / length, client * slots, client * slots + length);
  return tf.sum(tf.mul(values, tf.tensor(shares, values.shape)));
}

/** Holds tensors, so it lives inside one `Backend.run`. */
export class Network {
  private readonly backend: Backend;
  private readonly model: Model;
  private readonly stretches: Stretch[];
  /** One matrix for all clients. A frozen head's ends in its biases. */
  private readonly prototypes?: tf.Tensor3D;

  constructor(backend: Backend, model: Model) {
    this.backend = backend;
    this.model = model;
    this.stretches = stretchesOf(model);
    const { head, classes } = model;
    if (head.kind === 'dense') return;
    const values = head.kind === 'frozen' ? [...head.prototypes, ...head.bias] : head.prototypes;
    this.prototypes = tf.tensor3d(values, [1, values.length / classes, classes]);
  }

  /** Gives a batch's logits, and its features if asked for. */
  predictor(weights: tf.Tensor2D, withFeatures: boolean): (x: tf.Tensor3D, batch: Batch) => tf.Tensor[] {
    const parts = this.cutUp(weights);
    return (x, batch) => {
      const pass = { ...parts, batch };
      const features = this.features(x, pass);
      return [this.logits(features, pass), ...(withFeatures ? [features] : [])];
    };
  }

  /** Gives a batch's findings, as `Backend.descend` takes them. The proximal term and the shift are left to that. */
  differentiate(turns: Turn[]) {
    const loss = this.loss(turns);
    return (weights: tf.Tensor2D, x: tf.Tensor3D, batch: Batch): tf.Tensor2D => {
      const pass = { ...this.cutUp(weights), batch, moments: [] };
      try {
        const gradients = tf.grads(() => loss(x, pass))([...pass.tensors.values()]);
        const flat = (part: tf.Tensor) => tf.reshape<tf.Rank.R2>(part, [turns.length, -1]);
        return tf.concat2d([...gradients, ...pass.moments].map(flat), 1);
      } finally {
        tf.dispose(pass.moments);
      }
    };
  }

  private cutUp(weights: tf.Tensor2D): Omit<Pass, 'batch'> {
    const { backend, model } = this;
    const tensors = new Map(
      this.stretches.map(([at, shape]) => [at, backend.cut(weights, at, [weights.shape[0], ...shape])]),
    );
    return { backend, model, weights, tensors };
  }

  private features(x: tf.Tensor3D, pass: Pass): tf.Tensor3D {
    return this.model.body.reduce((values, layer) => KINDS[layer.kind].apply(layer, values, pass), x);
  }

  private logits(features: tf.Tensor3D, pass: Pass): tf.Tensor3D {
    const { head, features: width } = this.model;
    if (head.kind === 'dense') return dense.apply(head.classifier, features, pass);
    const match = (rows: tf.Tensor3D) =>
      bySlot(multiply(tf.reshape(rows, [1, -1, width]), this.prototypes as tf.Tensor3D, pass), pass);
    if (head.kind === 'frozen') return match(features);
    if (head.kind === 'frame') return match(unitRows(normalise(head.norm, features, width, pass), 1e-12));
    // As a product, since tfjs would sum the scale's gradient in an order that depends on the spare slots.
    const cosines = tf.reshape<tf.Rank.R3>(match(unitRows(features, 1e-12)), [features.shape[0], -1, 1]);
    return bySlot(multiply(cosines, tensorAt(head.scaleAt, pass), pass), pass);
  }

  /** The turns have the same terms, each with its own arrays. */
  private loss(turns: Turn[]) {
    const { head, classes } = this.model;
    const logitOffsets = turns.flatMap(({ objective }) => objective.logitOffsets ?? []);
    const offsets = logitOffsets.length > 0 && tf.reshape(stacked(logitOffsets), [-1, 1, classes]);
    const contrast = this.contrast(turns);
    return (x: tf.Tensor3D, pass: Pass) => {
      const crossEntropy = (logits: tf.Tensor3D) => this.backend.crossEntropy(logits, pass.batch);
      const features = this.features(x, pass);
      const logits = this.logits(features, pass);
      const terms = [
        head.kind === 'frame'
          ? regression(logits, pass.batch)
          : crossEntropy(offsets ? tf.add(logits, offsets) : logits),
      ];
      if (head.kind === 'frozen')
        terms.push(crossEntropy(dense.apply(head.auxiliary, constant(features) as tf.Tensor3D, pass)));
      if (contrast) terms.push(contrast(x, features, pass.batch));
      return terms.reduce((total, term) => tf.add(total, term));
    };
  }

  private contrast(turns: Turn[]) {
    const { contrastive } = turns[0].objective;
    if (!contrastive?.mu) return undefined;
    const frozen = [
      turns.flatMap(({ objective }) => objective.contrastive?.previous ?? []),
      turns.map(({ weights }) => weights),
    ].map((weights) => this.cutUp(stacked(weights)));
    return (x: tf.Tensor3D, features: tf.Tensor3D, batch: Batch) => {
      const [toPrevious, toGlobal] = frozen.map((other) =>
        unitRows(this.features(x, { ...other, batch }), 1e-8),
      );
      const gaps = tf.sum(tf.mul(unitRows(features, 1e-8), tf.sub(toPrevious, toGlobal)), 2);
      return sumOfMeans(tf.softplus(tf.div(gaps, contrastive.temperature)), contrastive.mu, batch);
    };
  }
}
