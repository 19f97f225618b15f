/** Times a training step of a few networks on both engines, here. */
import { messageOf } from '../../../data/input-error';
import { probeAdapter } from '../../../engines/adapter';
import { ModelBuilder } from '../../../engines/model';
import { WORKLOADS } from '../../../engines/workloads';
import { withTimer } from '../../state/workers/with-timer';

const BATCH_SIZE = 32;

/** Reports line by line, as each result comes. */
export async function benchmarkDevice(report: (line: string) => void, signal: AbortSignal): Promise<void> {
  const { kind, description } = await probeAdapter();
  report(`Milliseconds a training step, batch ${BATCH_SIZE}, one worker`);
  report(`Browser: ${navigator.userAgent}`);
  report(
    `GPU: ${description}${kind === 'software' ? ' (emulated in software, so its times say nothing of a real GPU)' : ''}`,
  );
  const engines =
    kind === 'software' || kind === 'hardware' ? (['simd', 'webgpu'] as const) : (['simd'] as const);
  await withTimer(async (timer) => {
    for (const engine of engines) {
      for (const { name, architecture } of Object.values(WORKLOADS)) {
        const model = new ModelBuilder(architecture).withDenseHead();
        const result = await timer.timePace(engine, model, BATCH_SIZE).then(
          ({ stepMs }) => String(Number(stepMs.toPrecision(3))),
          (error: unknown) => `failed: ${messageOf(error)}`,
        );
        report(`${engine === 'simd' ? 'SIMD' : 'WebGPU'}, ${name}: ${result}`);
      }
    }
  }, signal);
}
