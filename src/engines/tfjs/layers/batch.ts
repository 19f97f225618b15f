/** One step's samples, for all the clients of a stack. */
import * as tf from '@tensorflow/tfjs-core';

export interface Sample {
  /** Which of a job's sets of rows it comes from, and its row there. */
  source: number;
  row: number;
  label?: number;
  /** As `drawCrops` gives it. */
  crop?: Int8Array;
}

/** The numbers that the table holds for each slot. `count` is how many samples the slot's client has. */
export const FIELDS = ['source', 'row', 'label', 'count', 'down', 'right', 'flips'] as const;

export interface Batch {
  /** For each client. One that has finished has none. */
  samples: Sample[][];
  /** The room that each client has in the tensors. */
  slots: number;
  /**
   * What fills the slots, client after client. A short batch repeats its last sample, so that the
   * spare slots hold nothing that could overflow. They have no part in any loss or statistic.
   */
  filled: Sample[];
  /** The same, for shaders: [client, slot, field]. */
  table: tf.Tensor1D;
  /** The batch size of the settings. Unlike `slots`, it does not depend on who shares the stack. */
  fullSize: number;
}

export function batchOf(samples: Sample[][], slots: number, fullSize = slots): Batch {
  const filled: Sample[] = [];
  const table = new Int32Array(samples.length * slots * FIELDS.length);
  for (const [client, own] of samples.entries()) {
    for (let slot = 0; slot < slots; slot++) {
      const sample = own[slot] ?? own.at(-1) ?? { source: client, row: 0 };
      const at = filled.length * FIELDS.length;
      filled.push(sample);
      table[at] = sample.source;
      table[at + 1] = sample.row;
      table[at + 2] = sample.label ?? 0;
      table[at + 3] = own.length;
      if (sample.crop) table.set(sample.crop, at + 4);
    }
  }
  return { samples, slots, filled, table: tf.tensor1d(table, 'int32'), fullSize };
}

/** Arrays of one length, as [client, number]. */
export function stacked(arrays: Float32Array[]): tf.Tensor2D {
  const { length } = arrays[0];
  const all = new Float32Array(arrays.length * length);
  for (const [client, array] of arrays.entries()) all.set(array, client * length);
  return tf.tensor2d(all, [arrays.length, length]);
}
