/** For workers only. */
import type { EngineName } from '../../../engines/engine';
import type { Model } from '../../../engines/model';
import { createSimdEngine } from '../../../engines/simd/engine';
import { type Pace, timePace } from '../../../engines/timing';
import { createWebGpuEngine } from '../../../engines/webgpu/engine';
import { workerCount } from './worker-count';

export const BROWSER_ENGINES = {
  simd: createSimdEngine,
  webgpu: () => createWebGpuEngine(workerCount()),
};

export const timer = {
  async timePace(name: EngineName, model: Model, batchSize: number): Promise<Pace> {
    if (name === 'simd') return timePace(await createSimdEngine(), model, batchSize, false);
    // With all the workers' memory, one stack can load the GPU as they will together.
    const pace = await timePace(await createWebGpuEngine(1), model, batchSize, true);
    if (pace.stack) pace.stack.most = Math.max(1, Math.floor(pace.stack.most / workerCount()));
    return pace;
  },

  /** For the benchmark: it asks for every step as usual, but the GPU runs none. That spoils this worker for all else. */
  async timeScript(model: Model, batchSize: number): Promise<Pace> {
    GPUComputePassEncoder.prototype.dispatchWorkgroups = () => undefined;
    return timePace(await createWebGpuEngine(1, { isChecked: false }), model, batchSize, true);
  },
};
