/** What differs between tfjs's backends: where rows live, how faults show, and the fused operations. */
import type { Tensor, Tensor1D, Tensor2D } from '@tensorflow/tfjs-core';
import type { Samples } from '../../data/dataset';
import type { Sgd } from '../engine';
import type { Model } from '../model';
import type { Operations } from './layers/pass';

/** Consecutive entries of `order`, from `start` on. `rows` are the same entries, for the CPU. */
export interface Batch {
  order: Tensor1D;
  start: number;
  rows: Uint32Array;
  /** Three numbers for each entry of `order`. */
  crops?: Tensor1D;
}

export interface StoredRows {
  /** A batch as it enters the network. */
  take(batch: Batch, model: Model): Tensor2D;
  dispose(): void;
}

export interface Job {
  /** An estimate of the bytes that it holds at once, and the size of its largest tensor. */
  bytes: number;
  largest: number;
  work(): Tensor[];
}

/** `velocity` is as long as `weights`. */
export interface SgdState {
  weights: Tensor1D;
  velocity: Tensor1D;
}

export interface Descent extends Sgd {
  trainable: number;
  proximalMu: number;
  /** The weights that the turn began with. */
  start: Tensor1D;
  shift?: Tensor1D;
}

export interface Backend extends Operations {
  /** The bytes that a job can use without holding up other workers. */
  readonly room: number;
  store(samples: Samples): StoredRows;
  /** Does the work, frees every tensor that it made, and reads its results back. */
  run(job: Job): Promise<Float32Array[]>;
  /** The batch-mean cross-entropy, good only as an unweighted term of a loss whose gradient is wanted. */
  crossEntropy(logits: Tensor2D, labels: Tensor1D, batch: Batch): Tensor;
  /** One SGD step. `findings` is the gradient, and then what the running statistics should move toward. */
  descend(state: SgdState, findings: Tensor1D, descent: Descent): SgdState;
}
