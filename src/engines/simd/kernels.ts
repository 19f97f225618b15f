/** The compiled module of assembly/, and the passing of arrays to and from its memory. */
import { EngineFault } from '../engine';
import { KERNELS_BASE64 } from './kernels.generated';

/** A place in the module's memory; 0 stands for "none". */
export type Address = number;

/** The exports of assembly/index.ts. */
export interface Kernels {
  memory: WebAssembly.Memory;
  reserve(bytes: number): Address;
  beginModel(batchSize: number, inputs: number, takesPixels: boolean, pixelShift: number): void;
  addConv(
    height: number,
    width: number,
    channels: number,
    filters: number,
    leak: number,
    weightsAt: number,
    biasAt: number,
  ): void;
  addDense(outputs: number, leak: number, weightsAt: number, biasAt: number): void;
  addStandardise(height: number, width: number, channels: number, means: Address, deviations: Address): void;
  latestPlanes(): Address;
  addPaddedConv(filters: number, side: number, stride: number, weightsAt: number): void;
  addBatchNorm(isActivated: boolean, scaleAt: number, biasAt: number, statisticsAt: number): void;
  continueFrom(planes: Address): void;
  addJoin(path: Address): void;
  addAveragePool(): void;
  beginHead(regresses: boolean): void;
  addRescale(scaleAt: number): void;
  addPrototypes(classes: number, prototypes: Address, bias: Address): void;
  setAuxiliary(classes: number, weightsAt: number, biasAt: number): void;
  setContrast(previousWeights: Address, mu: number, temperature: number): void;
  setCropper(height: number, width: number, channels: number): void;
  setOptimiser(
    weights: Address,
    velocity: Address,
    globalWeights: Address,
    gradientShift: Address,
    learningRate: number,
    momentum: number,
    weightDecay: number,
    proximalMu: number,
  ): void;
  trainEpoch(
    data: Address,
    labels: Address,
    order: Address,
    crops: Address,
    count: number,
    logitOffsets: Address,
  ): void;
  predict(weights: Address, data: Address, count: number, logits: Address, features: Address): void;
}

type NumberArray = Float32Array | Int8Array | Uint8Array | Uint16Array | Uint32Array;

let compiled: Promise<WebAssembly.Module> | undefined;

export async function instantiateKernels(): Promise<Kernels> {
  try {
    compiled ??= WebAssembly.compile(Uint8Array.from(atob(KERNELS_BASE64), (byte) => byte.charCodeAt(0)));
    return (await WebAssembly.instantiate(await compiled)).exports as unknown as Kernels;
  } catch (cause) {
    throw new EngineFault('WebAssembly SIMD is missing or blocked in this browser.', { cause });
  }
}

/** Views of the module's memory, renewed when it grows. */
export class Heap {
  private bytes = new Uint8Array(0);
  private floats = new Float32Array(0);
  private readonly kernels: Kernels;

  constructor(kernels: Kernels) {
    this.kernels = kernels;
  }

  reserve(bytes: number): Address {
    return this.kernels.reserve(bytes) >>> 0;
  }

  /** Reserves room for an array and copies it there. */
  put(array: NumberArray | undefined): Address {
    if (!array) return 0;
    const address = this.reserve(array.byteLength);
    this.write(address, array);
    return address;
  }

  zeros(count: number): Address {
    const address = this.reserve(4 * count);
    this.renew();
    this.bytes.fill(0, address, address + 4 * count);
    return address;
  }

  write(address: Address, array: NumberArray): void {
    this.renew();
    if (array instanceof Float32Array) this.floats.set(array, address / 4);
    else this.bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
  }

  /** Good until the next call into the module. */
  view(address: Address, count: number): Float32Array {
    this.renew();
    return this.floats.subarray(address / 4, address / 4 + count);
  }

  private renew(): void {
    // Growing detaches the old buffer, which empties its views.
    if (this.bytes.length > 0) return;
    this.bytes = new Uint8Array(this.kernels.memory.buffer);
    this.floats = new Float32Array(this.kernels.memory.buffer);
  }
}
