import { WorkerNetwork } from '../federation/network';
import type { Lineage } from './lineage';
import type { Trial } from './trial';

/**
 * The model that a client would send back from a round: a real turn from that round's global model,
 * with its own memory and the labels of this lineage. Nothing of it is kept. A client without data has none.
 */
export async function localTurn(
  trial: Trial,
  lineage: Lineage,
  round: number,
  client: number,
  signal?: AbortSignal,
): Promise<Float32Array | undefined> {
  const { weights, memories = [] } = await lineage.checkpointAt(round, { signal });
  const network = new WorkerNetwork(trial.deployment, lineage.arm, memories, signal);
  for await (const update of network.train({ round, weights }, [client])) return update.weights;
}
