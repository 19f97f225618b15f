/** A client's rows on the GPU. They have a buffer of their own, in which pixels stay bytes, and which is really freed. */
import * as tf from '@tensorflow/tfjs-core';
import type { Samples } from '../../data/dataset';
import type { Model } from '../model';
import type { Batch, StoredRows } from '../tfjs/backend';
import { runShader } from './shader';

/** GPUBufferUsage.STORAGE | COPY_SRC, which tfjs asks of a buffer that it is lent. */
const LENT_BUFFER_USAGE = 0x80 | 0x04;

/** Moves `column` as ../crops.ts describes. */
const CROP = `
  let crop = 3 * (uniforms.start + slot);
  let pixel = column / uniforms.channels;
  let along = pixel % uniforms.across;
  let y = pixel / uniforms.across + crops[crop];
  let x = select(along, uniforms.across - 1 - along, crops[crop + 2] == 1) + crops[crop + 1];
  if (y < 0 || y >= uniforms.down || x < 0 || x >= uniforms.across) { return -uniforms.shift; }
  column = (y * uniforms.across + x) * uniforms.channels + column % uniforms.channels;`;

/** `data` holds floats, or as int32 four pixels an element: all of the rows, or else only the batch's. */
function takeBatch(data: tf.Tensor, isWhole: boolean, { order, start, rows, crops }: Batch, model: Model) {
  const isPixels = data.dtype === 'int32';
  const { height = 0, width = 0, channels = 0 } = model.image ?? {};
  const pixel = 'f32(extractBits(bitcast<u32>(data[at / 4]), u32(at % 4) * 8u, 8u)) / 255.0 - uniforms.shift';
  return runShader<tf.Tensor2D>(`take${isPixels ? 'Pixels' : 'Floats'}${crops ? 'Cropped' : ''}`, {
    shape: [rows.length, model.inputs],
    inputs: { data, order, ...(crops && { crops }) },
    ints: { start, isWhole: Number(isWhole), width: model.inputs, down: height, across: width, channels },
    floats: { shift: isPixels ? model.pixelShift : 0 },
    code: `
      let slot = index / uniforms.width;
      var column = index % uniforms.width;
      ${crops ? CROP : ''}
      let at = select(slot, order[uniforms.start + slot], uniforms.isWhole == 1) * uniforms.width + column;
      return ${isPixels ? pixel : 'data[at]'};`,
  });
}

/** Keeps rows on the device while there is room. The others are sent a batch at a time. */
export class RowStore {
  private readonly device: GPUDevice;
  private room: number;

  constructor(device: GPUDevice, room: number) {
    this.device = device;
    this.room = room;
  }

  store({ values, width }: Samples): StoredRows {
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    const dtype = values instanceof Uint8Array ? 'int32' : 'float32';
    let buffer: GPUBuffer | undefined;
    const gather = ({ rows }: Batch) => {
      const length = width * values.BYTES_PER_ELEMENT;
      const taken = new Uint8Array(4 * Math.ceil((rows.length * length) / 4));
      for (const [slot, row] of rows.entries())
        taken.set(bytes.subarray(row * length, (row + 1) * length), slot * length);
      return tf.tensor1d(
        dtype === 'int32' ? new Int32Array(taken.buffer) : new Float32Array(taken.buffer),
        dtype,
      );
    };
    return {
      take: (batch, model) => {
        buffer ??= this.upload(bytes);
        const data = buffer ? tf.tensor({ buffer, zeroCopy: true }, [buffer.size / 4], dtype) : gather(batch);
        return takeBatch(data, Boolean(buffer), batch, model);
      },
      dispose: () => {
        this.room += buffer?.size ?? 0;
        buffer?.destroy();
        buffer = undefined;
      },
    };
  }

  private upload(bytes: Uint8Array): GPUBuffer | undefined {
    const size = 4 * Math.ceil(bytes.length / 4);
    if (size > Math.min(this.room, this.device.limits.maxStorageBufferBindingSize)) return undefined;
    const buffer = this.device.createBuffer({ size, usage: LENT_BUFFER_USAGE, mappedAtCreation: true });
    new Uint8Array(buffer.getMappedRange()).set(bytes);
    buffer.unmap();
    this.room -= size;
    return buffer;
  }
}
