/** What an engine must do: train one client's whole turn, or predict. It knows no algorithm. */
import type { Samples } from '../data/dataset';
import type { Model } from './model';

export type EngineName = 'simd' | 'webgpu';

/** v ← momentum · v + gradient + weightDecay · w, then w ← w − learningRate · v, on every trainable weight. */
export interface Sgd {
  batchSize: number;
  learningRate: number;
  momentum: number;
  weightDecay: number;
}

/** Terms beside the batch-mean cross-entropy. "Global" means the weights that the turn starts from. */
export interface Objective {
  /** Adds (μ / 2) · ‖w − global‖². */
  proximalMu?: number;
  /**
   * Adds μ · mean log(1 + exp((s₋ − s₊) / temperature)), where s₊ and s₋ are the cosines of a sample's
   * features with those that the global and the previous weights predict. Lengths are floored at 1e-8.
   */
  contrastive?: { mu: number; temperature: number; previous: Float32Array };
  /** Added to the gradient at every step. It is as long as the weights; past the trainable ones it is not read. */
  gradientShift?: Float32Array;
  /** One number a class, added to the head's logits in training only. */
  logitOffsets?: Float32Array;
}

export interface Turn {
  weights: Float32Array;
  /** One for each row of the data. */
  labels: Uint16Array;
  /** For each epoch, the rows in the order to visit them. A last, smaller batch is kept. */
  epochs: Uint32Array[];
  /** For each epoch, how to crop and flip each image that it visits, as `drawCrops` gives it. */
  crops?: Int8Array[];
  sgd: Sgd;
  objective: Objective;
  /** The momentum to start from; without it, zero. It is returned only when it was given. */
  velocity?: Float32Array;
  /** As long as the weights, and of no more use: the engine may fill it and return it as the trained weights. */
  spare?: Float32Array;
}

/** Arrays that the caller owns. They may hold NaN or infinities: the caller checks. */
export interface Trained {
  weights: Float32Array;
  velocity?: Float32Array;
}

export interface Prediction {
  /** [row, class] */
  logits: Float32Array;
  /** [row, feature], the input of the head; only when asked for. */
  features?: Float32Array;
}

export interface PredictionOptions {
  features?: boolean;
  /** Logits of no more use: if they are as many, the engine may fill the array and return it. */
  spare?: Float32Array;
}

/** Rows that an engine holds ready, uploaded once however many turns use them. */
export interface LoadedSamples {
  train(model: Model, turn: Turn): Promise<Trained>;
  predict(model: Model, weights: Float32Array, options?: PredictionOptions): Promise<Prediction>;
  dispose(): void;
}

/** What a GPU has been asked to do. */
export interface Tally {
  dispatches: number;
  /** The time that JavaScript took to ask. */
  scriptMs: number;
  /** The most terms that one thread added up, and the workgroups of the dispatch in which it did. */
  longestLoop: { terms: number; workgroups: number };
}

/** Of an engine that trains clients together, as stacks.ts describes. */
export interface Stacking {
  /** How many its memory has room for. */
  clientsAtOnce(model: Model, batchSize: number): number;
  /** Since the last time that it was taken. */
  takeTally(): Tally;
}

/**
 * An engine never changes the arrays that it is given, a spare apart, and its results depend on nothing
 * but them. Calls may overlap, and on a GPU those made together share their dispatches and one read-back.
 */
export interface Engine {
  /** It may hold on to the samples: leave them as they are until the result is disposed of. */
  load(samples: Samples): LoadedSamples;
  stacking?: Stacking;
  dispose(): void;
}

/** The engine cannot start or go on, as when its device is lost. Work can move to the other one. */
export class EngineFault extends Error {
  override name = 'EngineFault';
}
