/** The message that asks a worker for its clients' turns, and the check of what comes back. */
import { transfer } from 'comlink';
import type { BufferPool } from './buffer-pool';
import type { TurnResult } from './client';
import type { TrainingOrder } from './host';
import type { Call } from './pool';
import type { Broadcast } from './protocol';
import { sized } from './shape';

export type Order = Omit<TrainingOrder, 'spares'> & { broadcast: Broadcast };

/** Numbers the broadcasts, so that a worker is sent each only once. */
const numbers = new WeakMap<Broadcast, string>();
let broadcasts = 0;

function isNewTo(holds: Map<string, string>, broadcast: Broadcast): boolean {
  const number = numbers.get(broadcast) ?? String(++broadcasts);
  const isNew = holds.get('broadcast') !== number;
  numbers.set(broadcast, number);
  holds.set('broadcast', number);
  return isNew;
}

export function sendOrders(orders: Order[], spares: BufferPool): Call<TurnResult[][]>['run'] {
  return async (host, holds) => {
    const message = orders.map(({ broadcast, ...order }) => ({
      ...order,
      broadcast: isNewTo(holds, broadcast) ? broadcast : undefined,
      spares: spares.take(order.clients.length),
    }));
    const buffers = message.flatMap((order) => order.spares.map(({ buffer }) => buffer));
    const answers = sized(await host.train(transfer(message, buffers)), orders.length, 'rounds');
    orders.forEach(({ clients, broadcast }, at) => {
      for (const turn of sized(answers[at], clients.length, 'turns'))
        sized(turn?.update?.weights, broadcast.weights.length, 'weights');
    });
    return answers;
  };
}
