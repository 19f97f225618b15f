/** tfjs's WebGPU backend: jobs asked for together share a read-back, and each way to fail is an EngineFault. */
import './registrations';
import type { WebGPUBackend } from '@tensorflow/tfjs-backend-webgpu';
import * as tf from '@tensorflow/tfjs-core';
import type { Samples } from '../../data/dataset';
import { sum } from '../../math/arrays';
import { type Engine, EngineFault, type Tally } from '../engine';
import type { Backend, Job } from '../tfjs/backend';
import { createTfjsEngine } from '../tfjs/engine';
import { type Budget, budgetOf, checkFits } from './budget';
import { convolve } from './convolution';
import { activate, crossEntropy, cut, descend } from './fused';
import { normalise } from './fused-norm';
import { RowStore } from './rows';
import type { Program } from './shader';

/** GPUBufferUsage.MAP_READ | COPY_DST, and GPUMapMode.READ. */
const READ_BACK_USAGE = 0x01 | 0x08;
const MAP_FOR_READING = 0x01;
const ERROR_KINDS = ['validation', 'out-of-memory', 'internal'] as const;

/** tfjs has one WebGPU backend a thread, so engines share it until its device is lost. */
let shared: Promise<WebGpu> | undefined;

export async function startWebGpu(adapterName: string, workers: number): Promise<Engine> {
  const start = async () => {
    // Registering it anew makes tfjs forget a lost device.
    const factory = tf.findBackendFactory('webgpu');
    if (factory) {
      tf.removeBackend('webgpu');
      tf.registerBackend('webgpu', factory);
    }
    if (!factory || !(await tf.setBackend('webgpu')))
      throw new EngineFault(`WebGPU could not start on ${adapterName}.`);
    return new WebGpu(tf.backend() as WebGPUBackend, workers);
  };
  shared = shared?.then((gpu) => (gpu.loss ? start() : gpu), start) ?? start();
  return createTfjsEngine(await shared);
}

const noTally = (): Tally => ({ dispatches: 0, scriptMs: 0, longestLoop: { terms: 0, workgroups: 0 } });

const bytesOf = (tensors: tf.Tensor[]) => 4 * sum(tensors.map(({ size }) => size));

class WebGpu implements Backend {
  readonly cut = cut;
  readonly activate = activate;
  readonly convolve = convolve;
  readonly normalise = normalise;
  readonly crossEntropy = crossEntropy;
  readonly descend = descend;
  readonly room: number;
  loss?: EngineFault;
  private readonly backend: WebGPUBackend;
  private readonly budget: Budget;
  private readonly rows: RowStore;
  private tally = noTally();
  /** The jobs that have not begun, and what will be their results. */
  private gathering?: { jobs: Job[]; results: Promise<Float32Array[][]> };
  private idle: Promise<unknown> = Promise.resolve();
  /** Rejects the read-back that is waiting, since one from a lost device may never settle. */
  private giveUp?: (fault: EngineFault) => void;

  constructor(backend: WebGPUBackend, workers: number) {
    this.backend = backend;
    this.budget = budgetOf(backend.device.limits, workers);
    this.room = Math.min(this.budget.buffers, this.budget.largestTensor);
    this.rows = new RowStore(backend, this.budget.rows);
    const runProgram = backend.runWebGPUProgram.bind(backend);
    backend.runWebGPUProgram = (program: Program, ...rest) => {
      this.tally.dispatches++;
      if (program.loop && program.loop > this.tally.longestLoop.terms)
        this.tally.longestLoop = { terms: program.loop, workgroups: program.dispatch[0] };
      return runProgram(program, ...rest);
    };
    backend.device.lost.then(() => {
      this.loss = new EngineFault('The connection to the GPU was lost.');
      this.giveUp?.(this.loss);
    });
  }

  store(samples: Samples) {
    return this.rows.store(samples);
  }

  async run(job: Job): Promise<Float32Array[]> {
    checkFits(job, this.budget);
    if (!this.gathering) {
      const jobs: Job[] = [];
      const results = this.idle.then(() => {
        this.gathering = undefined;
        const needsAll = jobs.some(({ bytes }) => bytes > this.budget.buffers);
        return needsAll ? navigator.locks.request('fedrela-gpu', () => this.runAll(jobs)) : this.runAll(jobs);
      });
      this.gathering = { jobs, results };
      this.idle = results.catch(() => {});
    }
    const { jobs, results } = this.gathering;
    const index = jobs.push(job) - 1;
    return (await results)[index];
  }

  takeTally(): Tally {
    const { tally } = this;
    this.tally = noTally();
    return tally;
  }

  /** tfjs keeps every freed buffer, for reuse at exactly its size, and has no call that lets only those go. */
  makeRoom(bytes: number): void {
    const pool = this.backend.bufferManager;
    if (pool.numBytesAllocated + bytes <= this.budget.buffers) return;
    this.submit();
    for (const idle of (pool as unknown as { freeBuffers: Map<string, GPUBuffer[]> }).freeBuffers.values())
      while (idle.length > 0) pool.releaseBuffer(pool.acquireBuffer(idle[0].size, idle[0].usage), false);
  }

  private async runAll(jobs: Job[]): Promise<Float32Array[][]> {
    const results: Float32Array[][] = [];
    const held: tf.Tensor[][] = [];
    try {
      while (results.length < jobs.length) {
        if (this.loss) throw this.loss;
        const lost = new Promise<never>((_, reject) => {
          this.giveUp = reject;
        });
        results.push(
          ...(await Promise.race([lost, this.watched(() => this.runSome(jobs.slice(results.length), held))])),
        );
        tf.dispose(held.splice(0));
      }
      return results;
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message.split('\n')[0] : cause;
      throw this.loss ?? new EngineFault(`The GPU stopped working (${reason}).`, { cause });
    } finally {
      this.giveUp = undefined;
      tf.dispose(held);
      this.makeRoom(0);
    }
  }

  /** As many of the jobs as there is room to hold the results of. */
  private async runSome(jobs: Job[], held: tf.Tensor[][]): Promise<Float32Array[][]> {
    const start = performance.now();
    for (const { work, sources, bytes } of jobs) {
      const needed = bytes + this.rows.copiedBytes(sources);
      const waiting = bytesOf(held.flat());
      const isFull =
        waiting + needed > this.budget.buffers || waiting + bytesOf(held.at(-1) ?? []) > this.room / 2;
      if (held.length > 0 && isFull) break;
      this.makeRoom(needed);
      held.push(tf.tidy(() => work(this.rows.open(sources))));
    }
    this.tally.scriptMs += performance.now() - start;
    const counts = held.map(({ length }) => length);
    const arrays = await this.readBack(held.flat());
    return counts.map((count) => arrays.splice(0, count));
  }

  /** WebGPU skips a command that it refuses and leaves zeros, so its errors must be asked for. */
  private async watched<Result>(submit: () => Promise<Result>): Promise<Result> {
    const { device } = this.backend;
    for (const kind of ERROR_KINDS) device.pushErrorScope(kind);
    const reading = submit();
    const checks = ERROR_KINDS.map(async () => {
      const error = await device.popErrorScope();
      if (error) throw new Error(error.message);
    });
    return (await Promise.all([reading, ...checks]))[0];
  }

  /** Sends what tfjs has held back, which also frees the buffers that it used. */
  private submit(): void {
    this.backend.ensureCommandEncoderReady();
    this.backend.endComputePassEncoder();
    this.backend.submitQueue();
  }

  private async readBack(tensors: tf.Tensor[]): Promise<Float32Array[]> {
    const { backend } = this;
    const { device } = backend;
    for (const { dataId } of tensors) backend.uploadToGPU(dataId);
    this.submit();
    this.makeRoom(bytesOf(tensors));
    const staging = device.createBuffer({ size: Math.max(4, bytesOf(tensors)), usage: READ_BACK_USAGE });
    try {
      const encoder = device.createCommandEncoder();
      let end = 0;
      const ranges = tensors.map(({ dataId, size }) => {
        encoder.copyBufferToBuffer(
          backend.tensorMap.get(dataId).resource as GPUBuffer,
          0,
          staging,
          end,
          4 * size,
        );
        end += 4 * size;
        return [end - 4 * size, end];
      });
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(MAP_FOR_READING);
      const all = staging.getMappedRange();
      return ranges.map(([from, to]) => new Float32Array(all.slice(from, to)));
    } finally {
      staging.destroy();
    }
  }
}
