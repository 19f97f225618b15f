/**
 * What runs in a worker: several clients and a share of the test set. Everything here can be sent
 * again by the main thread, so a worker can be replaced at any moment.
 */
import { type Endpoint, expose, transfer } from 'comlink';
import { type AlgorithmChoice, createMethod } from '../algorithms/registry';
import type { Samples } from '../data/dataset';
import { type SceneSettings, sceneLogDensities } from '../data/scenes';
import type { Engine, EngineName, LoadedSamples } from '../engines/engine';
import { type Architecture, ModelBuilder } from '../engines/model';
import { timePace } from '../engines/timing';
import { argmaxRows } from '../math/arrays';
import { randomStream } from '../math/random';
import { type Extent, gridPoints, traceRegions } from '../pictures/regions';
import { inOneBuffer, isWorthMoving } from './buffer-pool';
import {
  Client,
  type ClientData,
  type ForkModel,
  type LocalTraining,
  predictWith,
  type TurnResult,
} from './client';
import type { Broadcast, ConfusionPoll } from './protocol';
import type { Treatment } from './treatment';

export type EngineFactories = Partial<Record<EngineName, () => Promise<Engine>>>;

export type TrainingPlan = Omit<LocalTraining, 'method' | 'predictor'> & { algorithm: AlgorithmChoice };

/** Turns for some of a worker's clients. */
export interface TrainingOrder {
  /** Left out when it is the one that this worker got last. */
  broadcast?: Broadcast;
  treatment: Treatment;
  clients: number[];
  memories: (Float32Array | undefined)[];
  spares: Float32Array[];
}

export interface LogitGrid {
  extent: Extent;
  side: number;
  /** Some algorithms give the re-allocator another head than the one that predicts. */
  use?: 'posteriors';
}

function createHost(factories: EngineFactories) {
  const engines: Partial<Record<EngineName, Engine>> = {};
  let engine: Engine;
  let clients = new Map<number, Client>();
  let test: LoadedSamples | undefined;
  let training: LocalTraining;
  let fork: ForkModel | undefined;
  let lastBroadcast: Broadcast;
  /** New logits for each of a sweep's thousands of tests would keep the garbage collector busy. */
  const spareLogits: { test?: Float32Array; grid?: Float32Array } = {};

  /** All at once, so that a GPU answers them in one read-back. */
  function eachClient<Result>(ids: number[], ask: (client: Client, at: number) => Promise<Result>) {
    return Promise.all(ids.map((id, at) => ask(clients.get(id) as Client, at)));
  }

  async function withSamples<Result>(samples: Samples, use: (loaded: LoadedSamples) => Promise<Result>) {
    const loaded = engine.load(samples);
    try {
      return await use(loaded);
    } finally {
      loaded.dispose();
    }
  }

  function takeTurns({
    broadcast = lastBroadcast,
    treatment,
    clients: ids,
    memories,
    spares,
  }: TrainingOrder) {
    lastBroadcast = broadcast;
    if (!isWorthMoving(broadcast.weights)) spares = inOneBuffer(ids.length, broadcast.weights.length);
    return eachClient(ids, (client, at) =>
      client.train(broadcast, { training, treatment, fork }, memories[at], spares[at]),
    );
  }

  async function classify(weights: Float32Array): Promise<Uint16Array> {
    if (!test) return new Uint16Array();
    const { logits } = await predictWith(training.predictor, test, weights, { spare: spareLogits.test });
    spareLogits.test = logits;
    return argmaxRows(logits, training.model.classes);
  }

  return {
    async setData(engineName: EngineName, data: ClientData[], testShare: Samples) {
      for (const loaded of [...clients.values(), test]) loaded?.dispose();
      [clients, test] = [new Map(), undefined];
      const started = engines[engineName] ?? (await factories[engineName]?.());
      if (!started) throw new Error(`The ${engineName} engine is not available here.`);
      engine = engines[engineName] = started;
      clients = new Map(data.map((client) => [client.id, new Client(client, engine)]));
      test = testShare.count > 0 ? engine.load(testShare) : undefined;
    },

    setTraining({ algorithm, ...plan }: TrainingPlan) {
      const method = createMethod(algorithm);
      training = { ...plan, method, predictor: method.predictor(plan.model) };
    },

    setFork(model: ForkModel) {
      fork = model;
    },

    describeModel: (architecture: Architecture, algorithm: AlgorithmChoice, seed: number) =>
      createMethod(algorithm).closeModel(new ModelBuilder(architecture), randomStream(seed, 'prototypes')),

    async train(orders: TrainingOrder[]): Promise<TurnResult[][]> {
      const results: TurnResult[][] = [];
      for (const order of orders) results.push(await takeTurns(order));
      const arrays = results
        .flat()
        .flatMap(({ update, memory }) => [update.weights, memory ?? update.weights]);
      return transfer(results, [...new Set(arrays.filter(isWorthMoving).map((array) => array.buffer))]);
    },

    pace: (compiles: boolean) => timePace(engine, training.model, training.sgd.batchSize, compiles),

    losses: (broadcast: Broadcast, treatment: Treatment, ids: number[]) =>
      eachClient(ids, (client) => client.loss(broadcast, { training, treatment, fork })),

    classCounts: (ids: number[]) => eachClient(ids, async (client) => client.classCounts(training)),

    confusions: (poll: ConfusionPoll, ids: number[]) =>
      eachClient(ids, (client) => client.confusions(poll, training)),

    scores: (ids: number[]) =>
      eachClient(ids, (client) => client.scores({ training, treatment: { rule: 'none' }, fork })),

    labels: (treatment: Treatment, ids: number[]) =>
      eachClient(ids, (client) => client.labelsFor({ training, treatment, fork })),

    async classifyTest(models: Float32Array[]): Promise<Uint16Array[]> {
      const classified: Uint16Array[] = [];
      for (const weights of models) classified.push(await classify(weights));
      return classified;
    },

    regions: (weights: Float32Array, extent: Extent) =>
      withSamples(gridPoints(extent), async (grid) => {
        const { logits } = await predictWith(training.predictor, grid, weights, { spare: spareLogits.grid });
        spareLogits.grid = logits;
        return traceRegions(logits, extent);
      }),

    gridLogits: (weights: Float32Array, { extent, side, use }: LogitGrid) =>
      withSamples(
        gridPoints(extent, side),
        async (grid) =>
          (await predictWith(training.method.predictor(training.model, use), grid, weights)).logits,
      ),

    bestRegions: (scene: SceneSettings, extent: Extent) =>
      traceRegions(sceneLogDensities(scene, gridPoints(extent).values), extent),

    testLogits: async (weights: Float32Array) =>
      test ? (await predictWith(training.predictor, test, weights)).logits : new Float32Array(),
  };
}

export type Host = ReturnType<typeof createHost>;

/** Calls run one after another, in the order sent, since each may rely on what the last one set. */
export function serveClients(factories: EngineFactories, endpoint?: Endpoint): void {
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = Object.entries(createHost(factories)).map(([name, call]) => [
    name,
    (...args: unknown[]) => {
      const result = queue.then(() => Reflect.apply(call, undefined, args));
      queue = result.catch(() => {});
      return result;
    },
  ]);
  expose(Object.fromEntries(inTurn), endpoint);
}
