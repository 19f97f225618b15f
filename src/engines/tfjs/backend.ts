/** What differs between tfjs's backends: where rows live, how faults show, and five fused operations. */
import type { Tensor, Tensor1D, Tensor2D } from '@tensorflow/tfjs';
import type { Samples } from '../../data/dataset';
import type { Sgd } from '../engine';

/** `size` consecutive entries of a list of rows, from `start` on. */
export interface Batch {
  order: Tensor1D;
  start: number;
  size: number;
}

export interface StoredRows {
  /** A batch as it enters the network. */
  take(batch: Batch, pixelShift: number): Tensor2D;
  dispose(): void;
}

export interface Backend {
  store(samples: Samples): StoredRows;
  /** Runs `work`, frees every tensor that it made, and reads its result back. */
  run(work: () => Tensor): Promise<Float32Array>;
  /** The stretch of a flat tensor that starts at `at`, in a shape. */
  cut(flat: Tensor1D, at: number, shape: number[]): Tensor;
  /** The leaky activation, followed by a column of ones if asked for. */
  activate(x: Tensor2D, leak: number, withOnes: boolean): Tensor2D;
  /** The batch-mean cross-entropy, good only as an unweighted term of a loss whose gradient is wanted. */
  crossEntropy(logits: Tensor2D, labels: Tensor1D, batch: Batch): Tensor;
  /** One SGD step. A state is the weights followed by their velocity; `start` is the turn's first one. */
  descend(state: Tensor1D, gradient: Tensor1D, start: Tensor1D, sgd: Sgd, proximalMu: number): Tensor1D;
}
