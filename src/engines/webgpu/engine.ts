/** The WebGPU engine. tfjs is fetched only once there is an adapter, and only workers may do so. */
import { probeAdapter } from '../adapter';
import { type Engine, EngineFault } from '../engine';

/** `workers` is how many share the GPU. */
export async function createWebGpuEngine(workers: number): Promise<Engine> {
  const { kind, description } = await probeAdapter();
  if (kind === 'no-webgpu' || kind === 'no-adapter') throw new EngineFault(`${description}.`);
  const { startWebGpu } = await import('./device');
  return startWebGpu(description, workers);
}
