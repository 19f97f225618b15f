/** Neither WebAssembly nor a shader notices an array of the wrong size, so both engines check first. */
import type { Samples } from '../data/dataset';
import type { Turn } from './engine';
import type { Model } from './model';

function checkLength(what: string, array: ArrayLike<unknown> | undefined, expected: number): void {
  if (array && array.length !== expected) {
    throw new RangeError(`Expected ${expected} ${what}, but got ${array.length}.`);
  }
}

function checkBelow(what: string, values: Uint16Array | Uint32Array, limit: number): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] >= limit)
      throw new RangeError(`There is no ${what} ${values[i]}: there are only ${limit}.`);
  }
}

export function checkWeights(model: Model, weights: Float32Array): void {
  checkLength('weights', weights, model.parameters);
}

export function checkPrediction(samples: Samples, model: Model, weights: Float32Array): void {
  checkLength('input values', samples.values, samples.count * model.inputs);
  checkWeights(model, weights);
}

export function checkTurn(samples: Samples, model: Model, turn: Turn): void {
  checkPrediction(samples, model, turn.weights);
  checkLength('labels', turn.labels, samples.count);
  checkLength('velocities', turn.velocity, model.parameters);
  checkLength('previous weights', turn.objective.contrastive?.previous, model.parameters);
  checkLength('gradient shifts', turn.objective.gradientShift, model.parameters);
  checkLength('logit offsets', turn.objective.logitOffsets, model.classes);
  checkBelow('class', turn.labels, model.classes);
  for (const order of turn.epochs) checkBelow('row', order, samples.count);
  if (turn.crops && !model.image) throw new RangeError('Only images can be cropped.');
  checkLength('epochs of crops', turn.crops, turn.epochs.length);
  for (const [epoch, order] of turn.epochs.entries())
    checkLength('numbers for crops', turn.crops?.[epoch], 3 * order.length);
  const { batchSize } = turn.sgd;
  if (!Number.isInteger(batchSize) || batchSize < 1) {
    throw new RangeError(`The batch size must be a whole number from 1 up, but is ${batchSize}.`);
  }
}
