/** Carries the protocol between the server and the workers, for one round of one branch. */
import type { ForkModel, TurnResult } from './client';
import type { Deployment, Keyed } from './deployment';
import type { Broadcast, Channel, ConfusionPoll, Update } from './protocol';
import type { Treatment } from './treatment';

/**
 * What each client keeps between turns: in effect its disk. It rests in checkpoints and not in a
 * worker, so that branches can fork from it and a dead worker loses nothing. The server cannot reach it.
 */
export type Memories = readonly (Float32Array | undefined)[];

export interface Arm {
  treatment: Treatment;
  fork?: Keyed<ForkModel>;
}

export class WorkerChannel implements Channel {
  readonly clientCount: number;
  readonly activeCount: number;
  /** The clients' memories after the turns so far. */
  readonly memories: (Float32Array | undefined)[];

  constructor(
    private readonly deployment: Deployment,
    private readonly arm: Arm,
    memories: Memories,
    private readonly signal?: AbortSignal,
  ) {
    this.clientCount = deployment.placement.clientRows.length;
    this.activeCount = deployment.active.length;
    this.memories = Array.from({ length: this.clientCount }, (_, client) => memories[client]);
  }

  async *train(broadcast: Broadcast, sampled: number[]): AsyncIterable<Update> {
    const { treatment, fork } = this.arm;
    const replies = new Map<number, Promise<TurnResult>>();
    for (const { worker, clients, samples } of this.deployment.parcels(sampled)) {
      const memories = clients.map((client) => this.memories[client]);
      const order = { broadcast, treatment, clients, memories };
      const results = this.deployment.train(worker, order, { samples, fork, signal: this.signal });
      clients.forEach((client, at) => {
        const reply = results.then((all) => all[at]);
        // Once one reply has failed the round, nobody waits for the others.
        reply.catch(() => {});
        replies.set(client, reply);
      });
    }
    for (const client of sampled) {
      const result = await replies.get(client);
      replies.delete(client);
      if (!result) continue;
      if (result.memory) this.memories[client] = result.memory;
      yield result.update;
      if (result.memory !== result.update.weights) this.deployment.spares.add(result.update.weights);
    }
  }

  losses(broadcast: Broadcast): Promise<Map<number, number>> {
    const { treatment, fork } = this.arm;
    return this.deployment.askAll((host, clients) => host.losses(broadcast, treatment, clients), {
      fork,
      signal: this.signal,
    });
  }

  classCounts() {
    return this.deployment.askAll((host, clients) => host.classCounts(clients), { signal: this.signal });
  }

  confusions(poll: ConfusionPoll) {
    return this.deployment.askAll((host, clients) => host.confusions(poll, clients), { signal: this.signal });
  }
}
