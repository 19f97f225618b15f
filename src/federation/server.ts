/** The server: it samples clients, sends weights and aggregates. It never trains, and sees no label. */
import type { Method, Report, ServerState } from '../algorithms/algorithm';
import { indices } from '../math/arrays';
import { randomStream, shuffle } from '../math/random';
import { Diverged, LARGEST_SANE_WEIGHT } from './divergence';
import { type Channel, type Traffic, wireBytes } from './protocol';

export interface GlobalState {
  /** The number of rounds done, which is also the number of the next. */
  round: number;
  weights: Float32Array;
  server: ServerState;
}

export interface ServerSettings {
  method: Method;
  seed: number;
  participation: number;
}

export function sampleClients(count: number, { seed, participation }: ServerSettings, round: number) {
  const chosen = Math.max(1, Math.round(participation * count));
  const order = shuffle(indices(count), randomStream(seed, 'participants', round));
  return order.slice(0, chosen).sort((a, b) => a - b);
}

function addScaled(total: Float64Array, share: number, weights: Float32Array): void {
  for (let i = 0; i < total.length; i++) total[i] += share * weights[i];
}

/** w + step · Σ share · (wₖ − w), from the sums of share · wₖ and of the shares. Null if it diverged. */
function applyStep(weights: Float32Array, step: number, total: Float64Array, shares: number) {
  const next = new Float32Array(weights.length);
  for (let i = 0; i < next.length; i++) {
    next[i] = weights[i] + step * (total[i] - shares * weights[i]);
    if (!(Math.abs(next[i]) < LARGEST_SANE_WEIGHT)) return null;
  }
  return next;
}

export async function runRound(
  { round, weights, server }: GlobalState,
  settings: ServerSettings,
  channel: Channel,
): Promise<{ state: GlobalState; traffic: Traffic }> {
  const { method } = settings;
  const broadcast = { round, weights };
  const receivers = new Set<number>();
  let up = 0;

  if (method.lossPoll?.isDue(round)) {
    const losses = await channel.losses(broadcast);
    server = method.lossPoll.update(server, losses, channel.clientCount);
    for (const client of losses.keys()) receivers.add(client);
    up += wireBytes(losses);
  }

  // Updates are added as they come, in client order: none is kept, and the workers' number cannot matter.
  const total = new Float64Array(weights.length);
  const reports: Report[] = [];
  let shares = 0;
  for await (const update of channel.train(broadcast, sampleClients(channel.clientCount, settings, round))) {
    const { weights: trained, ...report } = update;
    const share = method.share(report, server);
    addScaled(total, share, trained);
    shares += share;
    reports.push(report);
    receivers.add(report.client);
    up += wireBytes(update);
  }

  const next = reports.length === 0 ? weights : applyStep(weights, method.stepSize(reports), total, shares);
  if (!next) throw new Diverged(`in round ${round}`);
  const traffic = { down: receivers.size * wireBytes(broadcast), up };
  return { state: { round: round + 1, weights: next, server }, traffic };
}
