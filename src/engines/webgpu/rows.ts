/** Clients' rows on the GPU. Each set has a buffer of its own, in which pixels stay bytes, and which is really freed. */
import type { WebGPUBackend } from '@tensorflow/tfjs-backend-webgpu';
import * as tf from '@tensorflow/tfjs-core';
import type { Samples } from '../../data/dataset';
import { sum } from '../../math/arrays';
import type { Model } from '../model';
import type { StoredRows, TakeBatch } from '../tfjs/backend';
import type { Batch } from '../tfjs/layers/batch';
import { asTensor, field, runShader } from './shader';

/** GPUBufferUsage.STORAGE | COPY_SRC, which tfjs asks of a buffer that it is lent. */
const LENT_BUFFER_USAGE = 0x80 | 0x04;

/** Moves `column` as ../crops.ts describes. */
const CROP = `
  let pixel = column / uniforms.channels;
  let along = pixel % uniforms.across;
  let y = pixel / uniforms.across + ${field('down', 'slot')};
  let x = select(along, uniforms.across - 1 - along, ${field('flips', 'slot')} == 1) + ${field('right', 'slot')};
  if (y < 0 || y >= uniforms.down || x < 0 || x >= uniforms.across) { return -uniforms.shift; }
  column = (y * uniforms.across + x) * uniforms.channels + column % uniforms.channels;`;

/**
 * `data` holds floats, or as int32 four pixels an element. With `starts`, which says at which value each
 * source begins, it holds all their rows. Without, it holds only the batch's.
 */
function takeBatch(data: tf.Tensor, starts: tf.Tensor | undefined, batch: Batch, model: Model) {
  const { table, slots, samples, filled } = batch;
  const isPixels = data.dtype === 'int32';
  const isCropped = Boolean(filled[0].crop);
  const { height = 0, width = 0, channels = 0 } = model.image ?? {};
  const pixel = 'f32(extractBits(bitcast<u32>(data[at / 4]), u32(at % 4) * 8u, 8u)) / 255.0 - uniforms.shift';
  const stored = `starts[${field('source', 'slot')}] + ${field('row', 'slot')} * uniforms.width`;
  return runShader<tf.Tensor3D>(`take${isPixels ? 'Pixels' : 'Floats'}${isCropped ? 'Cropped' : ''}`, {
    shape: [samples.length, slots, model.inputs],
    // One shader serves both ways, so that the check of a network covers both.
    inputs: { data, table, starts: starts ?? table },
    ints: { isWhole: starts ? 1 : 0, width: model.inputs, down: height, across: width, channels },
    floats: { shift: isPixels ? model.pixelShift : 0 },
    code: `
      let slot = index / uniforms.width;
      var column = index % uniforms.width;
      ${isCropped ? CROP : ''}
      var at = slot * uniforms.width + column;
      if (uniforms.isWhole == 1) { at = ${stored} + column; }
      return ${isPixels ? pixel : 'data[at]'};`,
  });
}

const bytesOf = ({ values }: Samples) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
const inWords = (bytes: number) => 4 * Math.ceil(bytes / 4);
const sizeOf = ({ samples }: StoredRows) => inWords(samples.values.byteLength);

function gather(sources: StoredRows[], { filled }: Batch): tf.Tensor {
  const { width, values } = sources[0].samples;
  const length = width * values.BYTES_PER_ELEMENT;
  const all = sources.map(({ samples }) => bytesOf(samples));
  const taken = new Uint8Array(inWords(filled.length * length));
  for (const [slot, { source, row }] of filled.entries())
    taken.set(all[source].subarray(row * length, (row + 1) * length), slot * length);
  return values instanceof Uint8Array
    ? tf.tensor1d(new Int32Array(taken.buffer), 'int32')
    : tf.tensor1d(new Float32Array(taken.buffer));
}

/** Keeps rows on the device while there is room. The others are sent a batch at a time. */
export class RowStore {
  private readonly backend: WebGPUBackend;
  private readonly buffers = new Map<StoredRows, GPUBuffer>();
  /** The most bytes of rows that one job can read in place. */
  private readonly most: number;
  private room: number;

  constructor(backend: WebGPUBackend, room: number) {
    this.backend = backend;
    this.room = room;
    this.most = Math.min(room, backend.device.limits.maxStorageBufferBindingSize);
  }

  store(samples: Samples): StoredRows {
    const rows = {
      samples,
      dispose: () => {
        this.room += this.buffers.get(rows)?.size ?? 0;
        this.buffers.get(rows)?.destroy();
        this.buffers.delete(rows);
      },
    };
    return rows;
  }

  /** The most that `open` adds to a job's tensors. */
  copiedBytes(sources: StoredRows[]): number {
    const size = sum(sources.map(sizeOf));
    return sources.length > 1 && size <= this.most ? size : 0;
  }

  /** Makes tensors, so it belongs inside the job. */
  open(sources: StoredRows[]): TakeBatch {
    const size = sum(sources.map(sizeOf));
    const missing = [...new Set(sources)].filter((rows) => !this.buffers.has(rows));
    if (size === 0 || size > this.most || sum(missing.map(sizeOf)) > this.room)
      return (batch, model) => takeBatch(gather(sources, batch), undefined, batch, model);
    for (const rows of missing) this.upload(rows);

    const { values } = sources[0].samples;
    const buffers = sources.map((rows) => this.buffers.get(rows) as GPUBuffer);
    const offsets = buffers.map((_, source) => sum(buffers.slice(0, source).map((buffer) => buffer.size)));
    const data = this.joined(buffers, offsets, size, values instanceof Uint8Array ? 'int32' : 'float32');
    const starts = tf.tensor1d(
      offsets.map((offset) => offset / values.BYTES_PER_ELEMENT),
      'int32',
    );
    return (batch, model) => takeBatch(data, starts, batch, model);
  }

  /** A shader can read only a few buffers, so several are first copied into one, on the device. */
  private joined(buffers: GPUBuffer[], offsets: number[], size: number, dtype: 'int32' | 'float32') {
    if (buffers.length === 1) return tf.tensor({ buffer: buffers[0], zeroCopy: true }, [size / 4], dtype);
    const { backend } = this;
    const whole = asTensor(backend.makeTensorInfo([size / 4], dtype));
    backend.uploadToGPU(whole.dataId);
    const target = backend.tensorMap.get(whole.dataId).resource as GPUBuffer;
    const encoder = backend.device.createCommandEncoder();
    for (const [source, buffer] of buffers.entries())
      encoder.copyBufferToBuffer(buffer, 0, target, offsets[source], buffer.size);
    backend.device.queue.submit([encoder.finish()]);
    return whole;
  }

  private upload(rows: StoredRows): void {
    const size = sizeOf(rows);
    const buffer = this.backend.device.createBuffer({
      size,
      usage: LENT_BUFFER_USAGE,
      mappedAtCreation: true,
    });
    new Uint8Array(buffer.getMappedRange()).set(bytesOf(rows.samples));
    buffer.unmap();
    this.room -= size;
    this.buffers.set(rows, buffer);
  }
}
