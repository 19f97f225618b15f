/** For workers only. */
import type { EngineName } from '../../../engines/engine';
import type { Model } from '../../../engines/model';
import { createSimdEngine } from '../../../engines/simd/engine';
import { timePace } from '../../../engines/timing';
import { createWebGpuEngine } from '../../../engines/webgpu/engine';
import { workerCount } from './worker-count';

export const BROWSER_ENGINES = {
  simd: createSimdEngine,
  webgpu: () => createWebGpuEngine(workerCount()),
};

export const timer = {
  timePace: async (name: EngineName, model: Model, batchSize: number) =>
    timePace(await BROWSER_ENGINES[name](), model, batchSize, name === 'webgpu'),
};
