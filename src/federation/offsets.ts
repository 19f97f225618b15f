/**
 * A model whose logits are shifted after training is its weights, followed by one offset for each class. Every
 * prediction honours them, so tests, boundaries and logits need know nothing of it.
 */
import type { Model } from '../engines/model';

export function withOffsets(weights: Float32Array, offsets: Float32Array): Float32Array {
  const shifted = new Float32Array(weights.length + offsets.length);
  shifted.set(weights);
  shifted.set(offsets, weights.length);
  return shifted;
}

/** The offsets are empty for a model that has none. */
export function splitOffsets({ parameters }: Model, model: Float32Array) {
  const weights = model.length > parameters ? model.subarray(0, parameters) : model;
  return { weights, offsets: model.subarray(weights.length) };
}

/** In place, to logits as [sample, class]. */
export function addOffsets(logits: Float32Array, offsets: Float32Array): Float32Array {
  if (offsets.length > 0)
    for (let at = 0; at < logits.length; at++) logits[at] += offsets[at % offsets.length];
  return logits;
}
