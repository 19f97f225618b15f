/** How long rounds will take, from a short timing of the model and from where the clients are placed. */
import { rollups } from 'd3-array';
import type { EngineName } from '../../engines/engine';
import { forwardCost } from '../../engines/model';
import type { Pace } from '../../engines/timing';
import type { Deployment, Parcel } from '../../federation/deployment';
import { sum } from '../../math/arrays';
import type { Experiment } from '../settings/experiment';

/** In forward multiply-adds: most of a second on one core. Shorter rounds soon show their own pace. */
const LONG_ROUND = 2e9;
/** A training step is about three forward passes. */
const PASSES_A_STEP = 3;

/** Forward multiply-adds of a round. */
export function roundCost({ placement, plan }: Deployment, participation: number): number {
  const samples = sum(placement.clientRows.map(({ length }) => length));
  return participation * plan.epochs * samples * forwardCost(plan.model);
}

/** A round's training. Workers have a core each, but they all share one GPU, and only wait for it side by side. */
export function roundMs(
  deployment: Deployment,
  participation: number,
  engine: EngineName,
  pace: Pace,
): number {
  const { placement, plan, active } = deployment;
  const { batchSize } = plan.sgd;
  const parcels = deployment.parcels(active, engine);
  const ofBusiest = (ms: (parcel: Parcel) => number) =>
    Math.max(
      0,
      ...rollups(
        parcels,
        (own) => sum(own.map(ms)),
        ({ worker }) => worker,
      ).map(([, total]) => total),
    );
  const steps = active.map(
    (client) => plan.epochs * Math.ceil(placement.clientRows[client].length / batchSize),
  );
  if (engine === 'webgpu') return participation * sum(steps) * pace.stepMs + ofBusiest(() => pace.callMs);
  const turnMs = ({ clients, samples }: Parcel) =>
    clients.length * pace.callMs + (samples / batchSize) * pace.stepMs;
  // However few clients take part, one of them has to finish.
  return Math.max(participation * ofBusiest(turnMs), sum(parcels.map(turnMs)) / active.length);
}

const paces = new WeakMap<Deployment, Promise<Pace>>();

/** Timed once, by one of the pool's own workers and between its turns, so no thread is added to those that train. */
export function paceOf(deployment: Deployment): Promise<Pace> {
  const options = { samples: 4 * deployment.plan.sgd.batchSize, urgent: true };
  const pace =
    paces.get(deployment) ?? deployment.call(0, (host) => host.pace(deployment.engine === 'webgpu'), options);
  paces.set(deployment, pace);
  return pace;
}

/** Undefined if the rounds are short, or if the timing failed: training will then say why. */
export async function forecastSeconds(
  deployment: Deployment,
  { clients: { participation } }: Experiment,
  rounds: number,
  { testsEveryRound = false } = {},
): Promise<number | undefined> {
  if (rounds === 0 || roundCost(deployment, participation) < LONG_ROUND) return undefined;
  const pace = await paceOf(deployment).catch(() => undefined);
  if (!pace) return undefined;
  const { engine, placement, plan, pool } = deployment;
  const testSteps = placement.dataset.test.count / plan.sgd.batchSize / PASSES_A_STEP;
  const testMs = (testSteps * pace.stepMs) / (engine === 'simd' ? pool.size : 1);
  return (
    (rounds * roundMs(deployment, participation, engine, pace) + (testsEveryRound ? rounds : 2) * testMs) /
    1000
  );
}
