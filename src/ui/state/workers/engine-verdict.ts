/** How `auto` decides: a hardware adapter, a known gradient, and a short timing. */
import type { Remote } from 'comlink';
import { messageOf } from '../../../data/input-error';
import { probeAdapter } from '../../../engines/adapter';
import type { EngineName } from '../../../engines/engine';
import type { Model } from '../../../engines/model';
import { withWorker } from '../../kit/with-worker';
import type { EngineTimer } from './timing.worker';

export interface Verdict {
  engine: EngineName;
  why: string;
}

const TIMING_LIMIT_MS = 30_000;

const WITHOUT_HARDWARE = {
  'no-webgpu': 'this browser has no WebGPU',
  'no-adapter': 'WebGPU offers no adapter here',
  software: 'the only GPU here is emulated in software',
};

export function withTimer<Result>(
  job: (timer: Remote<EngineTimer>) => Promise<Result>,
  signal?: AbortSignal,
) {
  return withWorker(
    new Worker(new URL('./timing.worker.ts', import.meta.url), { type: 'module', name: 'timing' }),
    job,
    signal,
  );
}

let adapter: ReturnType<typeof probeAdapter> | undefined;

export async function judgeEngines(model: Model, batchSize: number): Promise<Verdict> {
  try {
    adapter ??= probeAdapter();
    const { kind } = await adapter;
    if (kind !== 'hardware') return { engine: 'simd', why: WITHOUT_HARDWARE[kind] };
    const [simd, webgpu] = await withTimer(
      async (timer) => [
        await timer.timeStep('simd', model, batchSize),
        await timer.timeStep('webgpu', model, batchSize),
      ],
      AbortSignal.timeout(TIMING_LIMIT_MS),
    );
    const times = `${Math.min(simd, webgpu).toPrecision(2)} ms a step against ${Math.max(simd, webgpu).toPrecision(2)}`;
    return { engine: webgpu <= simd ? 'webgpu' : 'simd', why: `faster on this model: ${times}` };
  } catch (error) {
    return { engine: 'simd', why: `the GPU could not be timed: ${messageOf(error)}` };
  }
}
