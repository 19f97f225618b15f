/** How the workers share one GPU's memory. WebGPU does not say how much there is, so its limits stand in for that. */
import { EngineFault } from '../engine';
import type { Job } from '../tfjs/backend';

const MIB = 2 ** 20;

export type Limits = Pick<GPUSupportedLimits, 'maxBufferSize' | 'maxStorageBufferBindingSize'>;

/** All in bytes. */
export interface Budget {
  /** What one worker may keep: rows, and buffers in use or idle. */
  rows: number;
  buffers: number;
  /** The most for a job that needs more than `buffers`. Such jobs take turns, and free all that they used. */
  alone: number;
  largestTensor: number;
}

export function budgetOf({ maxBufferSize, maxStorageBufferBindingSize }: Limits, workers: number): Budget {
  const share = Math.min(1024 * MIB, 2 * maxBufferSize) / workers;
  return {
    rows: share / 4,
    buffers: (3 * share) / 4,
    alone: Math.min(2048 * MIB, 4 * maxBufferSize),
    // Weights and their velocity are read back through one buffer.
    largestTensor: Math.min(maxStorageBufferBindingSize, maxBufferSize / 2),
  };
}

export function checkFits(
  { bytes, largest }: Pick<Job, 'bytes' | 'largest'>,
  { alone, largestTensor }: Budget,
): void {
  const refuse = (what: string, needed: number, allowed: number) => {
    throw new EngineFault(
      `At this batch size the network needs ${what} of ${Math.ceil(needed / MIB)} MiB, and this GPU allows ${Math.floor(allowed / MIB)}.`,
    );
  };
  if (largest > largestTensor) refuse('a buffer', largest, largestTensor);
  if (bytes > alone) refuse('memory', bytes, alone);
}
