/** How long rounds will take, from a short timing of the model and from where the clients are placed. */
import { rollups } from 'd3-array';
import type { EngineName } from '../../engines/engine';
import { forwardCost } from '../../engines/model';
import { stacksOf, stagesOf } from '../../engines/stacks';
import type { Pace } from '../../engines/timing';
import type { Deployment, Parcel } from '../../federation/deployment';
import { sampleClients } from '../../federation/server';
import { indices, mean, sum } from '../../math/arrays';
import type { Experiment } from '../settings/experiment';

/** In forward multiply-adds: most of a second on one core. Shorter rounds soon show their own pace. */
const LONG_ROUND = 2e9;
/** A training step is about three forward passes. */
const PASSES_A_STEP = 3;
/** A step that takes so many times as long as its JavaScript was held up by the GPU. */
const GPU_BOUND = 1.5;
const SAMPLED_ROUNDS = 16;

/** Forward multiply-adds of a round. */
export function roundCost({ placement, plan }: Deployment, participation: number): number {
  const samples = sum(placement.clientRows.map(({ length }) => length));
  return participation * plan.epochs * samples * forwardCost(plan.model);
}

/** Workers run side by side, so this is the time of the one with the most to do. */
function ofBusiest(parcels: Parcel[], ms: (parcel: Parcel) => number): number {
  const byWorker = rollups(
    parcels,
    (own) => sum(own.map(ms)),
    ({ worker }) => worker,
  );
  return Math.max(0, ...byWorker.map(([, total]) => total));
}

function cpuRoundMs({ plan }: Deployment, parcels: Parcel[], { callMs, stepMs }: Pace): number {
  return ofBusiest(
    parcels,
    ({ clients, samples }) => clients.length * callMs + (samples / plan.sgd.batchSize) * stepMs,
  );
}

/**
 * Each worker has a core for its JavaScript, which costs little more for a stack than for one client. But
 * they all share one GPU, which works while they do. The round lasts as long as the slower of the two.
 */
function gpuRoundMs({ placement, plan }: Deployment, parcels: Parcel[], pace: Pace): number {
  const { callMs, stepMs } = pace;
  const { most = 1, scriptMs = 0, clientScriptMs = 0, clientStepMs = stepMs, turnMs = 0 } = pace.stack ?? {};
  // If one client alone kept the script waiting, no stack is quicker than that.
  const leastMs = stepMs > GPU_BOUND * scriptMs ? stepMs : 0;
  const overSteps = ({ clients }: Parcel, ms: (stacked: number) => number) => {
    const turns = clients.map((client) => ({
      steps: plan.epochs * Math.ceil(placement.clientRows[client].length / plan.sgd.batchSize),
    }));
    const stages = stacksOf(turns, most).flatMap(stagesOf);
    return sum(stages.map(({ clients: stacked, from, to }) => (to - from) * ms(stacked)));
  };
  const waitMs = ({ clients }: Parcel) => callMs + (clients.length - 1) * turnMs;
  const onGpu = parcels.map((parcel) =>
    overSteps(parcel, (stacked) => Math.max(leastMs, stacked * clientStepMs)),
  );
  return Math.max(
    ofBusiest(
      parcels,
      (parcel) => overSteps(parcel, (stacked) => scriptMs + (stacked - 1) * clientScriptMs) + waitMs(parcel),
    ),
    sum(onGpu) + ofBusiest(parcels, waitMs),
  );
}

/** A round's training: the mean over the first rounds, with the clients that the server will pick for them. */
export function roundMs(
  deployment: Deployment,
  participation: number,
  engine: EngineName,
  pace: Pace,
): number {
  const { placement, plan } = deployment;
  const times = indices(participation < 1 ? SAMPLED_ROUNDS : 1).map((round) => {
    const clients = sampleClients(placement.clientRows.length, { seed: plan.seed, participation }, round);
    return (engine === 'webgpu' ? gpuRoundMs : cpuRoundMs)(
      deployment,
      deployment.parcels(clients, engine),
      pace,
    );
  });
  return mean(times);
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
  const testMs =
    (testSteps * (pace.stack?.clientStepMs ?? pace.stepMs)) / (engine === 'simd' ? pool.size : 1);
  return (
    (rounds * roundMs(deployment, participation, engine, pace) + (testsEveryRound ? rounds : 2) * testMs) /
    1000
  );
}
