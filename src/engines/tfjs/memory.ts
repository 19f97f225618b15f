/** What a job needs of a device's memory, and so how much it may take on at once. */
import { clamp } from '../../math/arrays';
import type { Objective } from '../engine';
import type { Model } from '../model';

/** For each set of rows that is predicted. */
export const PREDICTION_BATCH = 256;
const SMALLEST_PREDICTION_BATCH = 16;
/** Of the room. The rest is for a copy of the clients' rows, and for results that wait to be read back. */
const STACK_SHARE = 2 / 3;

/** With so many copies of every layer's outputs, and of the weights. */
function memoryFor({ work, parameters, classes }: Model, slots: number, outputs: number, weights: number) {
  return {
    bytes: 4 * (outputs * slots * (work.outputs + classes) + weights * parameters),
    // The parts of a filter gradient are at most its layer's outputs, and the filters once more.
    largest: 4 * (slots * Math.max(work.widest, classes) + parameters),
  };
}

/** For one client. Autograd holds a layer's sums, their normalised and activated forms, and a gradient for each. */
export function trainingMemory(model: Model, slots: number, objective: Objective) {
  const { contrastive, proximalMu, gradientShift } = objective;
  // Each array that a term adds is there twice while it is uploaded. MOON's two models are also cut up, and run.
  const arrays = 2 * (Number(Boolean(proximalMu)) + Number(Boolean(gradientShift))) + (contrastive ? 6 : 0);
  return memoryFor(model, slots, contrastive ? 10 : 6, 9 + arrays);
}

export function predictionMemory(model: Model, slots: number) {
  return memoryFor(model, slots, 4, 2);
}

export function clientsAtOnce(room: number, model: Model, slots: number, objective: Objective): number {
  return Math.max(1, Math.floor((STACK_SHARE * room) / trainingMemory(model, slots, objective).bytes));
}

export function rowsAtOnce(room: number, model: Model, sources: number): number {
  const perRow = predictionMemory(model, 1).bytes - predictionMemory(model, 0).bytes;
  const fitting = 2 ** Math.floor(Math.log2(room / 2 / perRow));
  return clamp(fitting, SMALLEST_PREDICTION_BATCH, sources * PREDICTION_BATCH);
}
