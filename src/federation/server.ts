/** The server: it samples clients, sends weights and aggregates. It never trains, and sees no label. */
import type { Method, Report, ServerState } from '../algorithms/algorithm';
import { indices, sum } from '../math/arrays';
import { randomStream, shuffle } from '../math/random';
import { Diverged, LARGEST_SANE_WEIGHT } from './divergence';
import { type Broadcast, type Channel, type Traffic, wireBytes } from './protocol';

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
  /** How many of the weights are trained. The rest are running statistics. */
  trainable: number;
}

export function sampleClients(
  count: number,
  { seed, participation }: Pick<ServerSettings, 'seed' | 'participation'>,
  round: number,
) {
  const chosen = Math.max(1, Math.round(participation * count));
  const order = shuffle(indices(count), randomStream(seed, 'participants', round));
  return order.slice(0, chosen).sort((a, b) => a - b);
}

export function broadcastOf({ round, weights, server: { vector } }: GlobalState): Broadcast {
  return { round, weights, ...(vector && { vector }) };
}

function addScaled(total: Float64Array, share: number, values: Float32Array): void {
  for (let i = 0; i < total.length; i++) total[i] += share * values[i];
}

function distance(from: Float32Array, to: Float32Array, length: number): number {
  let squares = 0;
  for (let i = 0; i < length; i++) squares += (to[i] - from[i]) ** 2;
  return Math.sqrt(squares);
}

/** Turns the sum of share · wₖ into step · Σ share · (wₖ − w), in place. */
function toChange(total: Float64Array, weights: Float32Array, step: number, shares: number): Float64Array {
  for (let i = 0; i < total.length; i++) total[i] = step * (total[i] - shares * weights[i]);
  return total;
}

/** The changed weights, then the statistics. Null if it diverged. */
function applyChange(weights: Float32Array, change: Float64Array, statistics: Float64Array) {
  const next = new Float32Array(weights.length);
  for (let i = 0; i < change.length; i++) {
    next[i] = weights[i] + change[i];
    if (!(Math.abs(next[i]) < LARGEST_SANE_WEIGHT)) return null;
  }
  next.set(statistics, change.length);
  return next;
}

export async function runRound(
  from: GlobalState,
  settings: ServerSettings,
  channel: Channel,
): Promise<{ state: GlobalState; traffic: Traffic }> {
  const { method, trainable, seed } = settings;
  const { round } = from;
  let { weights, server } = from;
  const broadcast = broadcastOf(from);
  const receivers = new Set<number>();
  let up = 0;

  if (method.lossPoll?.isDue(round)) {
    const losses = await channel.losses(broadcast);
    server = method.lossPoll.update(server, losses, channel.clientCount);
    for (const client of losses.keys()) receivers.add(client);
    up += wireBytes(losses);
  }

  // Updates are added as they come, in client order: none is kept, and the workers' number cannot matter.
  const total = new Float64Array(trainable);
  const statistics = new Float64Array(weights.length - trainable);
  let vectorSum = new Float64Array();
  const reports: Report[] = [];
  let shares = 0;
  for await (const update of channel.train(broadcast, sampleClients(channel.clientCount, settings, round))) {
    const { weights: trained, vector, ...report } = update;
    const share = method.share(report, server, () => distance(weights, trained, trainable));
    addScaled(total, share, trained);
    if (statistics.length > 0) addScaled(statistics, report.samples, trained.subarray(trainable));
    if (vector) {
      if (vectorSum.length === 0) vectorSum = new Float64Array(vector.length);
      addScaled(vectorSum, 1, vector);
    }
    shares += share;
    reports.push(report);
    receivers.add(report.client);
    up += wireBytes(update);
  }

  if (reports.length > 0) {
    const change = toChange(total, weights, method.stepSize(reports), shares);
    const counts = { replies: reports.length, clients: channel.activeCount };
    const random = randomStream(seed, 'noise', round);
    server = method.serverRule?.({ round, change, vectorSum, ...counts, random }, server) ?? server;
    const samples = sum(reports.map((report) => report.samples));
    const means = statistics.map((value) => value / samples);
    const next = applyChange(weights, change, means);
    if (!next) throw new Diverged(`in round ${round}`);
    weights = next;
  }
  const traffic = { down: receivers.size * wireBytes(broadcast), up };
  return { state: { round: round + 1, weights, server }, traffic };
}
