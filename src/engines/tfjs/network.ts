/** A model's forward pass and loss in tfjs operations. Only functions are used: the bundle has no chained ones. */
import * as tf from '@tensorflow/tfjs-core';
import { countLabels } from '../../math/arrays';
import type { Objective, Turn } from '../engine';
import type { Layer } from '../layers';
import type { Model } from '../model';
import type { Backend, Batch } from './backend';
import { averagePool } from './layers/average-pool';
import { conv } from './layers/conv';
import { affine, dense } from './layers/dense';
import { normConv } from './layers/norm-conv';
import {
  activated,
  type LayerKind,
  NO_ACTIVATION,
  normalise,
  normStretch,
  type Pass,
  type Stretch,
  type Sums,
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
  if (head.kind === 'cosine') return [...ofBody, [head.scaleAt, [1]]];
  if (head.kind === 'frame') return [...ofBody, normStretch(head.norm, features)];
  return [...ofBody, ...dense.stretches(head.kind === 'dense' ? head.classifier : head.auxiliary)];
}

function unitRows(x: tf.Tensor, shortest: number): tf.Tensor2D {
  // The floor comes before the root, whose slope at zero is infinite.
  return tf.div(x, tf.sqrt(tf.maximum(tf.sum(tf.square(x), 1, true), shortest ** 2)));
}

const constant = tf.customGrad((x) => ({
  value: tf.clone(x as tf.Tensor),
  gradFunc: (dy) => tf.zerosLike(dy),
}));

/** The frame head's loss. */
function regression(logits: tf.Tensor2D, labels: Uint16Array): tf.Tensor {
  const classes = logits.shape[1];
  const counts = countLabels(labels, classes);
  const present = counts.filter(Boolean).length;
  const shares = new Float32Array(logits.size);
  for (const [row, label] of labels.entries())
    shares[row * classes + label] = 0.5 / (present * counts[label]);
  return tf.sum(tf.mul(tf.square(tf.sub(logits, 1)), tf.tensor2d(shares, logits.shape)));
}

/** Holds tensors, so it lives inside one `Backend.run`. */
export class Network {
  private readonly backend: Backend;
  private readonly model: Model;
  private readonly stretches: Stretch[];
  private readonly prototypes?: tf.Tensor2D;

  constructor(backend: Backend, model: Model) {
    this.backend = backend;
    this.model = model;
    this.stretches = stretchesOf(model);
    const { head, features, classes } = model;
    if (head.kind === 'frozen')
      this.prototypes = tf.tensor2d([...head.prototypes, ...head.bias], [features + 1, classes]);
    else if (head.kind !== 'dense') this.prototypes = tf.tensor2d(head.prototypes, [features, classes]);
  }

  /** Gives a batch's logits, and its features if asked for. */
  predictor(weights: tf.Tensor1D, withFeatures: boolean): (x: tf.Tensor2D) => tf.Tensor[] {
    const pass = this.pass(weights);
    return (x) => {
      const body = this.body(x, pass);
      return [this.logits(body, pass), ...(withFeatures ? [activated(body, pass)] : [])];
    };
  }

  /** Gives a batch's findings, as `Backend.descend` takes them. The proximal term and the shift are left to that. */
  differentiate(turn: Turn, start: tf.Tensor1D) {
    const loss = this.loss(turn, start);
    return (weights: tf.Tensor1D, x: tf.Tensor2D, batch: Batch): tf.Tensor1D => {
      const pass = { ...this.pass(weights), moments: [] };
      try {
        const gradients = tf.grads(() => loss(x, batch, pass))([...pass.tensors.values()]);
        return tf.concat1d([...gradients, ...pass.moments].map((part) => tf.reshape<tf.Rank.R1>(part, [-1])));
      } finally {
        tf.dispose(pass.moments);
      }
    };
  }

  private pass(weights: tf.Tensor1D): Pass {
    const { backend, model } = this;
    const tensors = new Map(this.stretches.map(([at, shape]) => [at, backend.cut(weights, at, shape)]));
    return { backend, model, weights, tensors };
  }

  private body(x: tf.Tensor2D, pass: Pass): Sums {
    const input = { values: x, leak: NO_ACTIVATION };
    return this.model.body.reduce((sums, layer) => KINDS[layer.kind].apply(layer, sums, pass), input);
  }

  private logits(body: Sums, pass: Pass): tf.Tensor2D {
    const { head } = this.model;
    if (head.kind === 'dense') return dense.apply(head.classifier, body, pass).values;
    const prototypes = this.prototypes as tf.Tensor2D;
    if (head.kind === 'frozen') return affine(body, prototypes, pass);
    const features = activated(body, pass);
    if (head.kind === 'frame')
      return tf.matMul(unitRows(normalise(head.norm, features, pass), 1e-12), prototypes);
    return tf.mul(tf.matMul(unitRows(features, 1e-12), prototypes), tensorAt(head.scaleAt, pass));
  }

  private loss({ objective: { contrastive, logitOffsets }, labels }: Turn, start: tf.Tensor1D) {
    const { head } = this.model;
    const labelTensor = tf.tensor1d(Int32Array.from(labels), 'int32');
    const offsets = logitOffsets && tf.tensor1d(logitOffsets);
    const contrast = contrastive?.mu ? this.contrast(contrastive, start) : undefined;
    return (x: tf.Tensor2D, batch: Batch, pass: Pass) => {
      const crossEntropy = (logits: tf.Tensor2D) => this.backend.crossEntropy(logits, labelTensor, batch);
      const body = this.body(x, pass);
      const logits = this.logits(body, pass);
      const terms = [
        head.kind === 'frame'
          ? regression(
              logits,
              Uint16Array.from(batch.rows, (row) => labels[row]),
            )
          : crossEntropy(offsets ? tf.add(logits, offsets) : logits),
      ];
      if (head.kind === 'frozen') {
        const values = constant(body.values) as tf.Tensor2D;
        terms.push(crossEntropy(dense.apply(head.auxiliary, { ...body, values }, pass).values));
      }
      if (contrast) terms.push(contrast(x, body, pass));
      return terms.reduce((total, term) => tf.add(total, term));
    };
  }

  private contrast({ mu, temperature, previous }: NonNullable<Objective['contrastive']>, start: tf.Tensor1D) {
    const frozen = [tf.tensor1d(previous), start].map((weights) => this.pass(weights));
    const direction = (body: Sums, pass: Pass) => unitRows(activated(body, pass), 1e-8);
    return (x: tf.Tensor2D, body: Sums, pass: Pass) => {
      const [toPrevious, toGlobal] = frozen.map((other) => direction(this.body(x, other), other));
      const gaps = tf.sum(tf.mul(direction(body, pass), tf.sub(toPrevious, toGlobal)), 1);
      return tf.mul(tf.sum(tf.softplus(tf.div(gaps, temperature))), mu / gaps.size);
    };
  }
}
