/** The engine that trains with tfjs's autograd. It is large: import it dynamically, and only in a worker. */
import * as tf from '@tensorflow/tfjs';
import type { Samples } from '../../data/dataset';
import { indices } from '../../math/arrays';
import { checkPrediction, checkTurn } from '../check';
import type { Engine, LoadedSamples, Prediction, Trained, Turn } from '../engine';
import type { Model } from '../model';
import type { Backend, Batch, StoredRows } from './backend';
import { cpuBackend } from './cpu';
import { checkKnownGradient } from './known-gradient';
import { Network } from './network';
import { webGpuBackend } from './webgpu';

const PREDICTION_BATCH = 256;

/** `cpuForwarding` lets tfjs do small operations on the CPU. It is one setting for the whole thread. */
export async function createTfjsEngine(
  name: 'webgpu' | 'cpu',
  { cpuForwarding = true }: { cpuForwarding?: boolean } = {},
): Promise<Engine> {
  tf.enableProdMode();
  const backend = name === 'webgpu' ? await webGpuBackend() : cpuBackend;
  const stored = new Set<StoredRows>();
  const engine: Engine = {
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
  tf.env().set('WEBGPU_CPU_FORWARD', false);
  await checkKnownGradient(engine);
  tf.env().set('WEBGPU_CPU_FORWARD', cpuForwarding);
  return engine;
}

interface Job {
  backend: Backend;
  samples: Samples;
  rows: StoredRows;
  model: Model;
}

function batchesOf(rows: ArrayLike<number>, batchSize: number): Batch[] {
  const order = tf.tensor1d(Int32Array.from(rows), 'int32');
  return indices(Math.ceil(rows.length / batchSize)).map((index) => {
    const start = index * batchSize;
    return { order, start, size: Math.min(batchSize, rows.length - start) };
  });
}

const joined = (tensors: tf.Tensor[]) => tf.concat1d(tensors.map((tensor) => tensor.flatten()));

async function train({ backend, samples, rows, model }: Job, turn: Turn): Promise<Trained> {
  checkTurn(samples, model, turn);
  const { sgd, objective } = turn;
  const initial = new Float32Array(2 * model.parameters);
  initial.set(turn.weights);
  initial.set(turn.velocity ?? [], model.parameters);

  const final = await backend.run(() => {
    const network = new Network(backend, model);
    const start = tf.tensor1d(initial);
    const labels = tf.tensor1d(Int32Array.from(turn.labels), 'int32');
    const loss = network.loss(objective, start);
    const shift = objective.gradientShift && tf.tensor1d(objective.gradientShift);
    const step = (state: tf.Tensor1D, batch: Batch) => {
      const x = rows.take(batch, model.pixelShift);
      const parameters = network.parameters(state);
      const crossEntropy = (logits: tf.Tensor2D) => backend.crossEntropy(logits, labels, batch);
      const gradients = tf.grads(() => loss(parameters, x, crossEntropy))([...parameters.values()]);
      const gradient = shift ? joined(gradients).add<tf.Tensor1D>(shift) : joined(gradients);
      return backend.descend(state, gradient, start, sgd, objective.proximalMu ?? 0);
    };
    let state = start;
    for (const batch of turn.epochs.flatMap((order) => batchesOf(order, sgd.batchSize))) {
      const before = state;
      state = tf.tidy(() => step(before, batch));
      if (before !== start) before.dispose();
    }
    return state;
  });
  const weights = final.slice(0, model.parameters);
  return turn.velocity ? { weights, velocity: final.slice(model.parameters) } : { weights };
}

async function predict(job: Job, weights: Float32Array, withFeatures = false): Promise<Prediction> {
  const { backend, samples, rows, model } = job;
  checkPrediction(samples, model, weights);
  const both = await backend.run(() => {
    if (samples.count === 0) return tf.tensor1d([]);
    const network = new Network(backend, model);
    const parameters = network.parameters(tf.tensor1d(weights));
    const parts = batchesOf(indices(samples.count), PREDICTION_BATCH).map((batch) =>
      tf.tidy(() => {
        const body = network.body(parameters, rows.take(batch, model.pixelShift));
        return {
          logits: network.logits(parameters, body),
          features: withFeatures ? [network.features(body)] : [],
        };
      }),
    );
    return joined([...parts.map((part) => part.logits), ...parts.flatMap((part) => part.features)]);
  });
  const logits = both.slice(0, samples.count * model.classes);
  return withFeatures ? { logits, features: both.slice(logits.length) } : { logits };
}
