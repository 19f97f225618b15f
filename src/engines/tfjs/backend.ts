/**
 * What differs between tfjs's backends: where rows live, how faults show, and the fused operations.
 * The first axis of every tensor is the client. No operation lets one client's numbers depend on another's.
 */
import type { Tensor, Tensor2D, Tensor3D } from '@tensorflow/tfjs-core';
import type { Samples } from '../../data/dataset';
import type { Sgd, Tally } from '../engine';
import type { Model } from '../model';
import type { Batch } from './layers/batch';
import type { Operations } from './layers/pass';

export interface StoredRows {
  samples: Samples;
  dispose(): void;
}

/** Gives a batch as it enters the network: [client, slot, input]. */
export type TakeBatch = (batch: Batch, model: Model) => Tensor3D;

export interface Job {
  /** An estimate of the bytes that it holds at once, and the size of its largest tensor. */
  bytes: number;
  largest: number;
  /** The rows that its batches come from. They are all pixels, or all floats. */
  sources: StoredRows[];
  work(take: TakeBatch): Tensor[];
}

/** Both are [client, parameter]. */
export interface SgdState {
  weights: Tensor2D;
  velocity: Tensor2D;
}

export interface Descent extends Sgd {
  trainable: number;
  /** `start` is the weights that the turns began with. */
  proximal?: { mu: number; start: Tensor2D };
  shift?: Tensor2D;
}

export interface Backend extends Operations {
  /** The bytes that a job can use without holding up other workers. */
  readonly room: number;
  store(samples: Samples): StoredRows;
  /** Does the work, frees every tensor that it made, and reads its results back. */
  run(job: Job): Promise<Float32Array[]>;
  /** Says that a job is about to make so many bytes of tensors, in new sizes. */
  makeRoom(bytes: number): void;
  takeTally(): Tally;
  /** The sum of the clients' batch-mean cross-entropies, good only as an unweighted term of a loss whose gradient is wanted. */
  crossEntropy(logits: Tensor3D, batch: Batch): Tensor;
  /**
   * One SGD step of each client that has samples in the batch. `findings` is the gradient, and then what
   * the running statistics should move toward.
   */
  descend(state: SgdState, findings: Tensor2D, descent: Descent, batch: Batch): SgdState;
}
