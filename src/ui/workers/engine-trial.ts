/** How `auto` decides: a hardware adapter, a known gradient, and a short timed trial. */
import type { Remote } from 'comlink';
import { messageOf } from '../../data/input-error';
import { probeAdapter } from '../../engines/adapter';
import type { EngineName } from '../../engines/engine';
import type { Model } from '../../engines/model';
import type { Trials } from './trial.worker';
import { withWorker } from './with-worker';

export interface Verdict {
  engine: EngineName;
  why: string;
}

const TRIAL_LIMIT_MS = 30_000;

const WITHOUT_HARDWARE = {
  'no-webgpu': 'this browser has no WebGPU',
  'no-adapter': 'WebGPU offers no adapter here',
  software: 'the only GPU here is emulated in software',
};

export function withTrials<Result>(job: (trials: Remote<Trials>) => Promise<Result>, signal?: AbortSignal) {
  return withWorker(
    new Worker(new URL('./trial.worker.ts', import.meta.url), { type: 'module', name: 'trial' }),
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
    const [simd, webgpu] = await withTrials(
      async (trials) => [
        await trials.timeStep('simd', model, batchSize),
        await trials.timeStep('webgpu', model, batchSize),
      ],
      AbortSignal.timeout(TRIAL_LIMIT_MS),
    );
    const times = `${Math.min(simd, webgpu).toPrecision(2)} ms a step against ${Math.max(simd, webgpu).toPrecision(2)}`;
    return { engine: webgpu <= simd ? 'webgpu' : 'simd', why: `faster on this model: ${times}` };
  } catch (error) {
    return { engine: 'simd', why: `the GPU failed its trial: ${messageOf(error)}` };
  }
}
