/** How `auto` decides. Each stage is cheaper than the next, and only the last one fetches tfjs. */
import { messageOf } from '../../data/input-error';
import type { Adapter } from '../../engines/adapter';
import type { EngineName } from '../../engines/engine';
import type { Pace } from '../../engines/timing';
import type { Deployment } from '../../federation/deployment';
import { roundCost, roundMs } from './forecast';

export interface Verdict {
  engine: EngineName;
  /** For the Engine status. Training on the CPU is no fault, and must not read as one. */
  why: string;
  /** The adapter's name, if both engines were timed. Only such a verdict is worth remembering. */
  timedOn?: string;
}

export interface Probes {
  adapter(): Promise<Adapter>;
  cpu(): Promise<Pace>;
  gpu(): Promise<Pace>;
}

/** A round of fewer forward multiply-adds needs no timing, and one of fewer milliseconds no GPU. */
const BLINK = { cost: 1e8, ms: 100 };
/** The GPU must be so many times as fast. The run starts again on it, and no longer has the same bits everywhere. */
const MARGIN = 1.5;

const SMALL: Verdict = { engine: 'simd', why: 'a model this small needs no GPU' };

const seconds = (ms: number) => `${Number((ms / 1000).toPrecision(2))} s`;

export async function judgeEngines(
  deployment: Deployment,
  participation: number,
  probes: Probes,
): Promise<Verdict> {
  if (roundCost(deployment, participation) < BLINK.cost) return SMALL;
  try {
    const { kind, description } = await probes.adapter();
    if (kind !== 'hardware')
      return { engine: 'simd', why: 'the CPU is the quickest that this browser offers' };
    const cpu = roundMs(deployment, participation, 'simd', await probes.cpu());
    if (cpu < BLINK.ms) return SMALL;
    const gpu = roundMs(deployment, participation, 'webgpu', await probes.gpu());
    const times = `a round takes about ${seconds(cpu)} on the CPU and ${seconds(gpu)} on the GPU`;
    if (MARGIN * gpu <= cpu) return { engine: 'webgpu', why: times, timedOn: description };
    return { engine: 'simd', why: gpu < cpu ? `${times}, too close to change` : times, timedOn: description };
  } catch (error) {
    return {
      engine: 'simd',
      why: `the CPU is the surer choice here. Timing the GPU ended with: ${messageOf(error).replace(/\.$/, '')}`,
    };
  }
}
