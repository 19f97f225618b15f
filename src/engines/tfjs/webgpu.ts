/** Starts tfjs's WebGPU backend, and turns each way in which a device fails into an EngineFault. */
import * as tf from '@tensorflow/tfjs';
import '@tensorflow/tfjs-backend-webgpu';
import type { WebGPUBackend } from '@tensorflow/tfjs-backend-webgpu';
import type { Samples } from '../../data/dataset';
import { probeAdapter } from '../adapter';
import { EngineFault } from '../engine';
import type { Backend, StoredRows } from './backend';
import { activate, crossEntropy, cut, descend, takeBatch } from './fused';

/** tfjs keeps every freed buffer, for reuse at exactly its size. Past this many bytes they are dropped. */
const BUFFER_POOL_LIMIT = 512 * 2 ** 20;
/** GPUBufferUsage.STORAGE | COPY_SRC, which tfjs asks of a buffer that it is lent. */
const LENT_BUFFER_USAGE = 0x80 | 0x04;

/** tfjs has one WebGPU backend a thread, so engines share it until its device is lost. */
let shared: Promise<WebGpu> | undefined;

export async function webGpuBackend(): Promise<Backend> {
  shared = shared?.then((gpu) => (gpu.loss ? start() : gpu), start) ?? start();
  return shared;
}

async function start(): Promise<WebGpu> {
  const { kind, description } = await probeAdapter();
  if (kind === 'no-webgpu' || kind === 'no-adapter') throw new EngineFault(`${description}.`);
  // Registering it anew makes tfjs forget a lost device.
  const factory = tf.findBackendFactory('webgpu');
  if (factory) {
    tf.removeBackend('webgpu');
    tf.registerBackend('webgpu', factory);
  }
  if (!factory || !(await tf.setBackend('webgpu'))) {
    throw new EngineFault(`WebGPU could not start on ${description}.`);
  }
  return new WebGpu(tf.backend() as WebGPUBackend);
}

class WebGpu implements Backend {
  readonly cut = cut;
  readonly activate = activate;
  readonly crossEntropy = crossEntropy;
  readonly descend = descend;
  loss?: EngineFault;
  private readonly backend: WebGPUBackend;
  /** A way to reject each call that is waiting for the device. */
  private readonly waiting = new Set<(fault: EngineFault) => void>();

  constructor(backend: WebGPUBackend) {
    this.backend = backend;
    backend.device.lost.then(() => {
      this.loss = new EngineFault('The connection to the GPU was lost.');
      for (const reject of this.waiting) reject(this.loss);
    });
  }

  /** The rows have a buffer of their own, in which pixels stay bytes, and which is really freed. */
  store({ values, width }: Samples): StoredRows {
    const words = Math.ceil(values.byteLength / 4);
    const dtype = values instanceof Uint8Array ? 'int32' : 'float32';
    let buffer: GPUBuffer | undefined;
    return {
      take: (batch, pixelShift) => {
        buffer ??= this.upload(
          new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
          4 * words,
        );
        return takeBatch(tf.tensor({ buffer, zeroCopy: true }, [words], dtype), width, batch, pixelShift);
      },
      dispose() {
        buffer?.destroy();
        buffer = undefined;
      },
    };
  }

  async run(work: () => tf.Tensor): Promise<Float32Array> {
    if (!this.loss && tf.getBackend() !== 'webgpu') await tf.setBackend('webgpu');
    if (this.loss) throw this.loss;
    let onLoss!: (fault: EngineFault) => void;
    const lost = new Promise<never>((_, reject) => {
      onLoss = reject;
    });
    this.waiting.add(onLoss);
    const held: tf.Tensor[] = [];
    try {
      // A read-back from a lost device may never settle.
      return await Promise.race([lost, this.submit(work, held)]);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message.split('\n')[0] : cause;
      throw this.loss ?? new EngineFault(`The GPU stopped working (${reason}).`, { cause });
    } finally {
      this.waiting.delete(onLoss);
      tf.dispose(held);
      this.trimPool();
    }
  }

  /** WebGPU skips a command that it refuses and leaves zeros, so its errors must be asked for. */
  private async submit(work: () => tf.Tensor, held: tf.Tensor[]): Promise<Float32Array> {
    const { device } = this.backend;
    const kinds = ['validation', 'out-of-memory', 'internal'] as const;
    for (const kind of kinds) device.pushErrorScope(kind);
    const reading = (async () => {
      held.push(tf.tidy(work));
      return held[0].data<'float32'>();
    })();
    const checks = kinds.map(async () => {
      const error = await device.popErrorScope();
      if (error) throw new Error(error.message);
    });
    return (await Promise.all([reading, ...checks]))[0];
  }

  private upload(bytes: Uint8Array, size: number): GPUBuffer {
    const buffer = this.backend.device.createBuffer({
      size,
      usage: LENT_BUFFER_USAGE,
      mappedAtCreation: true,
    });
    new Uint8Array(buffer.getMappedRange()).set(bytes);
    buffer.unmap();
    return buffer;
  }

  private trimPool(): void {
    const pool = this.backend.bufferManager;
    if (pool.numBytesAllocated > BUFFER_POOL_LIMIT && pool.getNumUsedBuffers() === 0) pool.dispose();
  }
}
