/** The verdicts of `auto`'s timings, kept between visits. Another browser version or number of cores forgets them. */
import type { Verdict } from '../../../experiment/engine-choice/engine-verdict';
import { localText } from '../../kit/local-text';

const MOST_KEPT = 40;
const stored = localText('engine-verdicts', 1);
const device = () => `${navigator.userAgent} ${navigator.hardwareConcurrency}`;

function readAll(): Record<string, Verdict | undefined> {
  try {
    return { ...JSON.parse(stored.read() ?? '{}')[device()] };
  } catch {
    return {};
  }
}

export function recall(workload: string): Verdict | undefined {
  const verdict = readAll()[workload];
  const isWhole =
    (verdict?.engine === 'simd' || verdict?.engine === 'webgpu') && typeof verdict.why === 'string';
  return isWhole ? verdict : undefined;
}

/** Undefined forgets it. */
export function remember(workload: string, verdict: Verdict | undefined): void {
  const { [workload]: _, ...others } = readAll();
  const kept = Object.entries({ ...others, [workload]: verdict }).slice(-MOST_KEPT);
  stored.write(JSON.stringify({ [device()]: Object.fromEntries(kept) }));
}
