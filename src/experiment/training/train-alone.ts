import { WorkerChannel } from '../../federation/channel';
import type { Federation } from './federation';

/** What a client learns with no server: from the federation's first weights, it takes every turn by itself. */
export async function trainAlone(
  federation: Federation,
  client: number,
  turns: number,
  signal?: AbortSignal,
) {
  let weights = await federation.baseline.weightsAt(0, { signal });
  const channel = new WorkerChannel(federation.deployment, federation.baseline.arm, [], signal);
  for (let round = 0; round < turns; round++) {
    // The channel takes an update's weights back for the next.
    for await (const update of channel.train({ round, weights }, [client])) weights = update.weights.slice();
  }
  const [accuracy] = await federation.test([weights], signal);
  return { weights, accuracy };
}
