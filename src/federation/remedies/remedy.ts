/** A rival of FedReLa. To add one, write a file like fedlc.ts and list it in index.ts. */
import type { Random } from '../../math/random';

export interface Remedy {
  title: string;
  /** One sentence for the page. */
  summary: string;
  /** Added to the logits in training, by the client's own counts. They replace any that the algorithm has. */
  logitOffsets?(classCounts: readonly number[]): Float32Array;
  /** The rows of one epoch, in place of a shuffle. */
  drawEpoch?(labels: Uint16Array, classes: number, random: Random): Uint32Array;
  afterTraining?: AfterTraining;
}

/**
 * For a remedy that leaves training alone, and offsets the trained model's logits by the whole federation's
 * class counts. The clients' own rows choose among its strengths, and ties go to the first.
 */
export interface AfterTraining {
  strengths: readonly number[];
  offsets(federationCounts: readonly number[], strength: number): Float32Array;
}
