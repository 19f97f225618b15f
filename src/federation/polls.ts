/**
 * The server's side of a choice: it asks every client with data for counts, and adds them up. Their sum tells it
 * the size of every class, which training and FedReLa never do.
 */
import { indices, sum } from '../math/arrays';
import { type Channel, type ConfusionPoll, type Traffic, wireBytes } from './protocol';

export interface Polled<Sum> {
  total: Sum;
  traffic: Traffic;
}

export function addTraffic(all: readonly Traffic[]): Traffic {
  return { down: sum(all.map(({ down }) => down)), up: sum(all.map(({ up }) => up)) };
}

export async function pollClassCounts(channel: Channel, classes: number): Promise<Polled<number[]>> {
  const replies = await channel.classCounts();
  const total = indices(classes).map((label) => sum([...replies.values()].map((counts) => counts[label])));
  return { total, traffic: { down: 0, up: wireBytes(replies) } };
}

/** One matrix, as [true class][predicted class], for each of the poll's offsets. */
export async function pollConfusions(
  channel: Channel,
  poll: ConfusionPoll,
  classes: number,
): Promise<Polled<number[][][]>> {
  const replies = await channel.confusions(poll);
  const total = poll.offsets.map((_, at) => {
    const matrix = indices(classes).map(() => new Array<number>(classes).fill(0));
    for (const reply of replies.values()) {
      const { cells, counts } = reply[at];
      cells.forEach((cell, entry) => {
        matrix[Math.floor(cell / classes)][cell % classes] += counts[entry];
      });
    }
    return matrix;
  });
  return { total, traffic: { down: replies.size * wireBytes(poll), up: wireBytes(replies) } };
}
