/** The WebGPU engine. tfjs is fetched only once there is an adapter, and only workers may do so. */
import { probeAdapter } from '../adapter';
import { type Engine, EngineFault } from '../engine';
import { crossChecked } from './cross-check';

/** `workers` is how many share the GPU. Only a caller that uses none of the answers may leave them unchecked. */
export async function createWebGpuEngine(workers: number, { isChecked = true } = {}): Promise<Engine> {
  const { kind, description } = await probeAdapter();
  if (kind === 'no-webgpu' || kind === 'no-adapter') throw new EngineFault(`${description}.`);
  const { startWebGpu } = await import('./device');
  const engine = await startWebGpu(description, workers);
  return isChecked ? crossChecked(engine) : engine;
}
