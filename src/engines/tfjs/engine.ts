/** The engine that trains with tfjs's autograd, on whichever backend it is given. */
import * as tf from '@tensorflow/tfjs-core';
import type { Samples } from '../../data/dataset';
import { clamp, indices } from '../../math/arrays';
import { checkPrediction, checkTurn } from '../check';
import type { Engine, LoadedSamples, Prediction, Trained, Turn } from '../engine';
import type { Model } from '../model';
import type { Backend, Batch, SgdState, StoredRows } from './backend';
import { Network } from './network';

export const PREDICTION_BATCH = 256;
const SMALLEST_PREDICTION_BATCH = 16;
/** Autograd holds a layer's sums, their normalised and activated forms, and a gradient for each. */
const COPIES = {
  training: { outputs: 6, weights: 9 },
  prediction: { outputs: 4, weights: 2 },
};

export function createTfjsEngine(backend: Backend): Engine {
  const stored = new Set<StoredRows>();
  return {
    load(samples): LoadedSamples {
      const rows = backend.store(samples);
      stored.add(rows);
      return {
        train: (model, turn) => train({ backend, samples, rows, model }, turn),
        predict: (model, weights, options) =>
          predict({ backend, samples, rows, model }, weights, options?.features),
        dispose() {
          rows.dispose();
          stored.delete(rows);
        },
      };
    },
    dispose() {
      for (const rows of stored) rows.dispose();
      stored.clear();
    },
  };
}

interface Call {
  backend: Backend;
  samples: Samples;
  rows: StoredRows;
  model: Model;
}

function memoryFor(use: keyof typeof COPIES, { work, parameters, classes }: Model, batchSize: number) {
  const { outputs, weights } = COPIES[use];
  return {
    bytes: 4 * (outputs * batchSize * (work.outputs + classes) + weights * parameters),
    // A dense layer's input gains a column of ones.
    largest: 4 * Math.max(batchSize * Math.max(work.widest + 1, classes), parameters),
  };
}

const integers = (values: ArrayLike<number>) => tf.tensor1d(Int32Array.from(values), 'int32');

function batchesOf(rows: Uint32Array, batchSize: number, crops?: Int8Array): Batch[] {
  const shared = { order: integers(rows), crops: crops && integers(crops) };
  return indices(Math.ceil(rows.length / batchSize)).map((index) => {
    const start = index * batchSize;
    return { ...shared, start, rows: rows.subarray(start, start + batchSize) };
  });
}

async function train({ backend, samples, rows, model }: Call, turn: Turn): Promise<Trained> {
  checkTurn(samples, model, turn);
  const { sgd, objective } = turn;
  const work = () => {
    const network = new Network(backend, model);
    const start = tf.tensor1d(turn.weights);
    const findingsOf = network.differentiate(turn, start);
    const shift = objective.gradientShift && tf.tensor1d(objective.gradientShift);
    const descent = {
      ...sgd,
      trainable: model.trainable,
      proximalMu: objective.proximalMu ?? 0,
      start,
      shift,
    };
    let state: SgdState = {
      weights: start,
      velocity: turn.velocity ? tf.tensor1d(turn.velocity) : tf.zerosLike(start),
    };
    for (const batch of turn.epochs.flatMap((order, epoch) =>
      batchesOf(order, sgd.batchSize, turn.crops?.[epoch]),
    )) {
      const before = state;
      state = tf.tidy(() => {
        const findings = findingsOf(before.weights, rows.take(batch, model), batch);
        return { ...backend.descend(before, findings, descent) };
      });
      tf.dispose(before.weights === start ? before.velocity : { ...before });
    }
    return turn.velocity ? [state.weights, state.velocity] : [state.weights];
  };
  const batchSize = Math.min(sgd.batchSize, Math.max(0, ...turn.epochs.map(({ length }) => length)));
  const [weights, velocity] = await backend.run({ ...memoryFor('training', model, batchSize), work });
  return velocity ? { weights, velocity } : { weights };
}

async function predict(call: Call, weights: Float32Array, withFeatures = false): Promise<Prediction> {
  const { backend, samples, rows, model } = call;
  checkPrediction(samples, model, weights);
  const fitting = backend.room / (4 * COPIES.prediction.outputs * model.work.outputs);
  const batchSize = clamp(
    2 ** Math.floor(Math.log2(fitting / 2)),
    SMALLEST_PREDICTION_BATCH,
    PREDICTION_BATCH,
  );
  const work = () => {
    const predictBatch = new Network(backend, model).predictor(tf.tensor1d(weights), withFeatures);
    const batches = batchesOf(Uint32Array.from(indices(samples.count)), batchSize);
    return batches.flatMap((batch) => tf.tidy(() => predictBatch(rows.take(batch, model))));
  };
  const parts = await backend.run({ ...memoryFor('prediction', model, batchSize), work });
  const joined = (first: number, width: number) => {
    const whole = new Float32Array(samples.count * width);
    for (let at = 0, part = first; part < parts.length; at += batchSize * width, part += withFeatures ? 2 : 1)
      whole.set(parts[part], at);
    return whole;
  };
  const logits = joined(0, model.classes);
  return withFeatures ? { logits, features: joined(1, model.features) } : { logits };
}
