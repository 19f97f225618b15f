import { createSimdEngine } from '../../../engines/simd/engine';

/** For workers only. tfjs is fetched the first time that WebGPU is asked for. */
export const BROWSER_ENGINES = {
  simd: createSimdEngine,
  webgpu: async () => (await import('../../../engines/tfjs/engine')).createTfjsEngine('webgpu'),
};
