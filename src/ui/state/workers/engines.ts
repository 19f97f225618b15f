import { createSimdEngine } from '../../../engines/simd/engine';
import { createWebGpuEngine } from '../../../engines/webgpu/engine';
import { workerCount } from './worker-count';

/** For workers only. */
export const BROWSER_ENGINES = {
  simd: createSimdEngine,
  webgpu: () => createWebGpuEngine(workerCount()),
};
