/** Predicts several sets of rows with one model's weights, as if they were one set. */
import * as tf from '@tensorflow/tfjs-core';
import { indices } from '../../math/arrays';
import type { Prediction } from '../engine';
import type { Model } from '../model';
import type { Backend, StoredRows, TakeBatch } from './backend';
import { batchOf, stacked } from './layers/batch';
import { predictionMemory, rowsAtOnce } from './memory';
import { Network } from './network';

export interface PredictionRequest {
  rows: StoredRows;
  model: Model;
  weights: Float32Array;
  withFeatures: boolean;
}

/** The requests differ only in their rows. */
export async function predictTogether(
  backend: Backend,
  requests: PredictionRequest[],
): Promise<Prediction[]> {
  const [{ model, weights, withFeatures }] = requests;
  const sources = requests.map(({ rows }) => rows);
  const samples = sources.flatMap((rows, source) =>
    indices(rows.samples.count).map((row) => ({ source, row })),
  );
  const slots = rowsAtOnce(backend.room, model, sources.length);
  const work = (take: TakeBatch) => {
    const predict = new Network(backend, model).predictor(stacked([weights]), withFeatures);
    return indices(Math.ceil(samples.length / slots)).flatMap((index) =>
      tf.tidy(() => {
        const some = samples.slice(index * slots, (index + 1) * slots);
        const batch = batchOf([some], some.length);
        return predict(take(batch, model), batch);
      }),
    );
  };
  const memory = predictionMemory(model, Math.min(slots, samples.length));
  const parts = await backend.run({ ...memory, sources, work });

  const widths = withFeatures ? [model.classes, model.features] : [model.classes];
  const [logits, features] = widths.map((width, kind) => {
    const whole = new Float32Array(samples.length * width);
    for (let index = 0; index * slots < samples.length; index++)
      whole.set(parts[index * widths.length + kind], index * slots * width);
    let end = 0;
    return sources.map(({ samples: { count } }) => {
      end += count * width;
      return whole.slice(end - count * width, end);
    });
  });
  return logits.map((own, at) => (withFeatures ? { logits: own, features: features[at] } : { logits: own }));
}
