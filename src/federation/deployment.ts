/** Places a federation's clients on the pool's workers, and sends each worker what it needs. */
import { type Remote, transfer } from 'comlink';
import { type Dataset, takeRows } from '../data/dataset';
import type { EngineName } from '../engines/engine';
import { forwardCost } from '../engines/model';
import { argmax, indices, sum } from '../math/arrays';
import { BufferPool } from './buffer-pool';
import type { ForkModel, TurnResult } from './client';
import { isDivergence } from './divergence';
import type { Host, TrainingPlan } from './host';
import { type Order, sendOrders } from './orders';
import type { Call, Need, WorkerPool } from './pool';
import { RequestBatcher } from './request-batcher';
import { sized } from './shape';

/** A value with a key that changes whenever it does. */
export type Keyed<Value> = Value & { key: string };

export interface Placement {
  dataset: Dataset;
  /** For each client, its rows of the training set. */
  clientRows: Uint32Array[];
}

export interface CallOptions {
  /** How many samples the call passes through the network. */
  samples: number;
  fork?: Keyed<ForkModel>;
  signal?: AbortSignal;
  urgent?: boolean;
}

/** Some clients of one worker, served by one message. */
export interface Parcel {
  worker: number;
  clients: number[];
  samples: number;
}

/** Parcels stay this small so that cancelling is prompt, and updates are added while others train. */
const PARCEL = {
  simd: { multiplyAdds: 1e8, weights: 5e5 },
  // Its clients train together, for one read-back, so it holds a worker's whole round of all but large networks.
  webgpu: { multiplyAdds: 1e11, weights: 2e7 },
};

export const BASE_TIMEOUT_MS = 10_000;

/** Largest first, each to the worker with the least so far. */
function assignWorkers(sizes: number[], workers: number): number[] {
  const room = new Array<number>(workers).fill(0);
  const workerOf = new Array<number>(sizes.length);
  for (const client of indices(sizes.length).sort((a, b) => sizes[b] - sizes[a])) {
    workerOf[client] = argmax(room);
    room[workerOf[client]] -= sizes[client];
  }
  return workerOf;
}

export class Deployment {
  /** The clients that have data. The others sit out. */
  readonly active: number[];
  readonly spares = new BufferPool();
  private readonly batcher = new RequestBatcher<Order, TurnResult[]>();
  private readonly workerOf: number[];
  private readonly sampleCost: number;

  constructor(
    readonly pool: WorkerPool,
    readonly placement: Keyed<Placement>,
    readonly plan: Keyed<TrainingPlan>,
    /** Turns to `simd` for good if the GPU fails. */
    public engine: EngineName,
    private readonly onEngineFault: (cause: string) => void,
  ) {
    const sizes = placement.clientRows.map((rows) => rows.length);
    this.active = indices(sizes.length).filter((client) => sizes[client] > 0);
    // A turn costs about a batch more than its samples, for its last batch and for moving weights.
    const costs = sizes.map((size) => size && size + plan.sgd.batchSize);
    this.workerOf = assignWorkers(costs, pool.size);
    this.sampleCost = forwardCost(plan.model);
  }

  /** Splits clients, given in ascending order, into parcels in order of their first client. */
  parcels(clients: number[], engine = this.engine): Parcel[] {
    const parcels: Parcel[] = [];
    const open = new Map<number, Parcel>();
    for (const client of clients) {
      const samples = this.placement.clientRows[client].length * this.plan.epochs;
      const worker = this.workerOf[client];
      if (samples === 0) continue;
      let parcel = open.get(worker);
      if (!parcel || this.isFull(parcel, engine)) {
        parcel = { worker, clients: [], samples: 0 };
        open.set(worker, parcel);
        parcels.push(parcel);
      }
      parcel.clients.push(client);
      parcel.samples += samples;
    }
    return parcels;
  }

  /** One parcel's turns. The same parcel of other branches of the fork may share its message. */
  train(worker: number, order: Order, options: CallOptions): Promise<TurnResult[]> {
    const key = `${options.fork?.key} ${order.clients[0]}`;
    return this.batcher.ask(key, options.signal, order, (orders) =>
      this.call(worker, sendOrders(orders, this.spares), {
        ...options,
        samples: orders.length * options.samples,
      }),
    );
  }

  /** Asks every client with data the same thing. The answers come in client order. */
  async askAll<Answer>(
    ask: (host: Remote<Host>, clients: number[]) => Promise<Answer[]>,
    options: Omit<CallOptions, 'samples'>,
  ): Promise<Map<number, Answer>> {
    const answers = this.parcels(this.active).map(async ({ worker, clients, samples }) => {
      const replies = await this.call(worker, (host) => ask(host, clients), { ...options, samples });
      sized(replies, clients.length, 'replies');
      return clients.map((client, at) => [client, replies[at]] as const);
    });
    return new Map((await Promise.all(answers)).flat().sort(([a], [b]) => a - b));
  }

  async call<Result>(worker: number, run: Call<Result>['run'], options: CallOptions): Promise<Result> {
    const { samples, fork, signal, urgent } = options;
    const callOn = (engine: EngineName) => {
      const [needs, timeoutMs] = [this.needs(worker, engine, fork), this.timeoutMs(samples, engine)];
      return this.pool.call(worker, { run, needs, timeoutMs, signal, urgent });
    };
    const { engine } = this;
    try {
      return await callOn(engine);
    } catch (error) {
      if (engine !== 'webgpu' || !(error instanceof Error) || /Abort|Diverged/.test(error.name)) throw error;
      // The CPU can take over, as all state is on this side. If it fails too, the device was not at fault.
      const result = await callOn('simd').catch((second) => {
        // Divergence is a result, so the CPU has worked.
        if (isDivergence(second)) this.leaveGpu(error.message);
        throw second;
      });
      this.leaveGpu(error.message);
      return result;
    }
  }

  /** Where the test rows that a worker classifies start and end. */
  testShare(worker: number): number[] {
    return [worker, worker + 1].map((at) =>
      Math.floor((at * this.placement.dataset.test.count) / this.pool.size),
    );
  }

  private leaveGpu(cause: string): void {
    if (this.engine === 'webgpu') this.onEngineFault(cause);
    this.engine = 'simd';
  }

  private isFull({ clients, samples }: Parcel, engine: EngineName): boolean {
    const weights = clients.length * this.plan.model.parameters;
    return samples * this.sampleCost >= PARCEL[engine].multiplyAdds || weights >= PARCEL[engine].weights;
  }

  /** About a hundred times what the work takes; a GPU may also be emulated, or compiling shaders. */
  private timeoutMs(samples: number, engine: EngineName): number {
    const steps = samples / this.plan.sgd.batchSize;
    const arithmetic = (samples * this.sampleCost + steps * this.plan.model.parameters) / 1e5;
    return BASE_TIMEOUT_MS + sum(engine === 'simd' ? [arithmetic] : [60_000, 20 * arithmetic, 1000 * steps]);
  }

  private needs(worker: number, engine: EngineName, fork?: Keyed<ForkModel>): Need[] {
    const { placement, plan } = this;
    const sendData = (host: Remote<Host>) => {
      const hosted = this.active.filter((client) => this.workerOf[client] === worker);
      const data = hosted.map((id) => {
        const sampleIds = placement.clientRows[id];
        return { id, sampleIds, samples: takeRows(placement.dataset.train, sampleIds) };
      });
      const [start, end] = this.testShare(worker);
      const test = takeRows(
        placement.dataset.test,
        indices(end - start).map((row) => start + row),
      );
      const buffers = [test, ...data.map(({ samples }) => samples)].map(({ values }) => values.buffer);
      return host.setData(engine, transfer(data, buffers), test);
    };
    const needs: Need[] = [
      { name: 'data', key: `${engine} ${plan.sgd.batchSize} ${placement.key}`, install: sendData },
      { name: 'training', key: plan.key, install: (host) => host.setTraining(plan) },
    ];
    if (fork) needs.push({ name: 'fork', key: fork.key, install: (host) => host.setFork(fork) });
    return needs;
  }
}
