/** All that federated learning may see: weights, a sample count and the algorithm's own numbers. */
import type { Report } from '../algorithms/algorithm';

export interface Broadcast {
  round: number;
  weights: Float32Array;
  vector?: Float32Array;
}

export interface Update extends Report {
  weights: Float32Array;
  vector?: Float32Array;
}

/** Asks how a model does on each client's own rows, against their true labels. Only a choice of τ or of a strength does. */
export interface ConfusionPoll {
  weights: Float32Array;
  /** Each is added to the logits in turn, and gets counts of its own. An empty one adds nothing. */
  offsets: Float32Array[];
}

/** The cells of a confusion matrix that are not 0. A cell is true class · classes + predicted class. */
export interface ConfusionCells {
  cells: Uint32Array;
  counts: Uint32Array;
}

/** The server's only way to its clients. One without data does not answer. */
export interface Channel {
  clientCount: number;
  /** How many of them have data. */
  activeCount: number;
  /** The updates come in client order. Each one's weights are good only until the next is asked for. */
  train(broadcast: Broadcast, clients: number[]): AsyncIterable<Update>;
  /** Every client's mean training loss under the broadcast weights, in client order. */
  losses(broadcast: Broadcast): Promise<Map<number, number>>;
  /** Every client's rows of each class, by their true labels. No round of training asks for this or the next. */
  classCounts(): Promise<Map<number, number[]>>;
  confusions(poll: ConfusionPoll): Promise<Map<number, ConfusionCells[]>>;
}

/** Bytes in one round, summed over clients. */
export interface Traffic {
  down: number;
  up: number;
}

/** A message's size with four bytes a number. It walks the whole message, so no field goes uncounted. */
export function wireBytes(message: unknown): number {
  if (typeof message === 'number') return 4;
  if (ArrayBuffer.isView(message)) return message.byteLength;
  if (message instanceof Map) return wireBytes([...message]);
  if (typeof message !== 'object' || message === null) throw new Error('The protocol carries numbers only.');
  return Object.values(message).reduce((total: number, part) => total + wireBytes(part), 0);
}
