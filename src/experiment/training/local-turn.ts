import { WorkerChannel } from '../../federation/channel';
import { broadcastOf } from '../../federation/server';
import type { Federation } from './federation';
import type { Lineage } from './lineage';

/**
 * The model that a client would send back from a round: a real turn from that round's global model,
 * with its own memory and the labels of this lineage. Nothing of it is kept. A client without data has none.
 */
export async function localTurn(
  federation: Federation,
  lineage: Lineage,
  round: number,
  client: number,
  signal?: AbortSignal,
): Promise<Float32Array | undefined> {
  const { memories = [], ...state } = await lineage.checkpointAt(round, { signal });
  const channel = new WorkerChannel(federation.deployment, lineage.arm, memories, signal);
  for await (const update of channel.train(broadcastOf(state), [client])) return update.weights;
}
