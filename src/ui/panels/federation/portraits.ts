/**
 * The models of one real round, as they can be drawn. The round is trained again for the inspector, as
 * the server keeps no client's model. This file is loaded only after the first result.
 */
import { forwardCost } from '../../../engines/model';
import type { Federation } from '../../../experiment/training/federation';
import type { Lineage } from '../../../experiment/training/lineage';
import { localTurn } from '../../../experiment/training/local-turn';
import { type Extent, type Regions, traceRegions } from '../../../pictures/regions';
import { between } from '../../kit/motion';

/** A model's regions on the plane, or for other data its accuracy on each class. */
export type Portrait = Regions | (number | null)[];

/** `share` runs from 0 to 1. Both ends are real models; between them their outputs are blended. */
export interface Portraits {
  round: number;
  sent: Portrait;
  merged: Portrait;
  /** From the model that a client was sent to the one that it trained. */
  training(client: number, share: number): Portrait | undefined;
  /** From a client's model, or without one from the server's old model, to the merged one. */
  merging(client: number | undefined, share: number): Portrait | undefined;
}

export interface PortraitOrder {
  federation: Federation;
  lineage: Lineage;
  round: number;
  clients: number[];
  /** For data on the plane. */
  extent?: Extent;
}

/** Testing every client's model may cost a few seconds of one core, and no more. */
const MOST_MULTIPLY_ADDS = 4e10;

export async function portray(order: PortraitOrder, signal: AbortSignal): Promise<Portraits> {
  const { federation, lineage, round, clients, extent } = order;
  const { train, test } = federation.population.dataset;
  const passes = clients.length * test.count + 3 * train.count * federation.deployment.plan.epochs;
  if (!extent && passes * forwardCost(federation.deployment.plan.model) > MOST_MULTIPLY_ADDS)
    throw new Error('this network takes too long to train and test again.');

  const side = clients.length > 30 ? 20 : 40;
  const outputsOf = async (weights: Float32Array) => {
    if (extent) return federation.inspector.gridLogits(weights, { extent, side }, signal);
    const [{ perClass }] = await federation.test([weights], signal);
    return Float32Array.from(perClass, (accuracy) => accuracy ?? Number.NaN);
  };
  const sent = await outputsOf((await lineage.checkpointAt(round, { signal })).weights);
  const merged = await outputsOf(await lineage.weightsAt(round + 1, { signal }));
  const trained = new Map<number | undefined, Float32Array>();
  await Promise.all(
    clients.map(async (client) => {
      const weights = await localTurn(federation, lineage, round, client, signal);
      if (weights) trained.set(client, await outputsOf(weights));
    }),
  );

  const trace = (outputs: Float32Array): Portrait =>
    extent
      ? traceRegions(outputs, extent, side)
      : Array.from(outputs, (value) => (value >= 0 ? value : null));
  const traced = new Map([sent, merged, ...trained.values()].map((outputs) => [outputs, trace(outputs)]));
  const blend = (from: Float32Array | undefined, to: Float32Array | undefined, share: number) => {
    if (!from || !to) return undefined;
    if (share === 0 || share === 1) return traced.get(share === 0 ? from : to);
    return trace(from.map((value, at) => between(value, to[at], share)));
  };
  return {
    round,
    sent: traced.get(sent) as Portrait,
    merged: traced.get(merged) as Portrait,
    training: (client, share) => blend(sent, trained.get(client), share),
    merging: (client, share) => blend(client === undefined ? sent : trained.get(client), merged, share),
  };
}
