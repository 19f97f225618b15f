/** Times a training step of a few networks on both engines, here. */
import { probeAdapter } from '../../../engines/adapter';
import type { EngineName } from '../../../engines/engine';
import { plural } from '../../../text/format';
import type { Job } from '../../state/jobs/runner';
import { withTimer } from '../../state/workers/with-timer';
import { workerCount } from '../../state/workers/worker-count';
import { type PaceTable, TIMED_BATCH, timeWorkloads } from './pace-table';

export interface DeviceReport {
  rows: PaceTable['rows'];
  /** Sentences that say where and how it was timed, and what failed. */
  notes: string[];
}

/** Publishes the report again as each timing ends. */
export function benchmarkJob(attempt: number, isLabTraining: boolean): Job<DeviceReport> {
  const key = `device ${attempt}`;
  return {
    key,
    async run({ signal }, publish) {
      const { kind, description } = await probeAdapter();
      const engines: EngineName[] = kind.startsWith('no-') ? ['simd'] : ['simd', 'webgpu'];
      const notes = [
        `A step trains on ${TIMED_BATCH} samples, in one worker. The page uses ${plural(workerCount(), 'worker')}.`,
        `GPU: ${description}${kind === 'software' ? ', which is software, so its times say nothing of a real GPU' : ''}.`,
        `Browser: ${navigator.userAgent}`,
        ...(isLabTraining ? ['The Lab was training meanwhile, which slows both engines.'] : []),
      ];
      const reportOf = ({ rows, failures }: PaceTable) => ({ rows, notes: [...failures, ...notes] });
      const table = await withTimer(
        (timer) =>
          timeWorkloads(
            engines,
            (...args) => timer.timePace(...args),
            (soFar) => publish(reportOf(soFar)),
          ),
        signal,
      );
      return reportOf(table);
    },
  };
}

export function asMarkdown({ rows: [head, ...rows], notes }: DeviceReport): string {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return [...lines, '', ...notes.map((note) => `- ${note}`)].join('\n');
}
