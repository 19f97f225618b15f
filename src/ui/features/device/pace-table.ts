/** The timings of a few networks on both engines, as a table. */
import { messageOf } from '../../../data/input-error';
import type { EngineName } from '../../../engines/engine';
import { type Model, ModelBuilder } from '../../../engines/model';
import type { Pace } from '../../../engines/timing';
import { WORKLOADS } from '../../../engines/workloads';
import { formatCount } from '../../../text/format';

export const TIMED_BATCH = 32;

export interface PaceTable {
  /** The first is the heading. */
  rows: string[][];
  failures: string[];
}

const ms = (value: number) => String(Number(value.toPrecision(2)));

/** Each column's title, and what it shows of an engine's pace. */
const COLUMNS: Record<EngineName, Record<string, (pace: Pace) => string | undefined>> = {
  simd: { 'CPU step, ms': ({ stepMs }) => ms(stepMs) },
  webgpu: {
    'GPU step, ms': ({ stepMs }) => ms(stepMs),
    'A client in a stack, ms': ({ stack }) => stack && `${ms(stack.clientStepMs)} (of ${stack.timed})`,
    'JavaScript, ms': ({ stack }) => stack && ms(stack.scriptMs),
    'Read-back, ms': ({ callMs }) => ms(callMs),
    Dispatches: ({ stack }) => stack && formatCount(stack.dispatches),
    'Longest loop': ({ stack }) => stack && formatCount(stack.longestLoop.terms),
    'Its workgroups': ({ stack }) => stack && formatCount(stack.longestLoop.workgroups),
  },
};

/** `onChange` gets the table so far, before the first timing and after each. */
export async function timeWorkloads(
  engines: EngineName[],
  time: (engine: EngineName, model: Model, batchSize: number) => Promise<Pace>,
  onChange: (table: PaceTable) => void,
): Promise<PaceTable> {
  const workloads = Object.values(WORKLOADS);
  const paces = new Map<string, Pace>();
  const failures: string[] = [];
  const cells = (name: string, engine: EngineName) => {
    const pace = paces.get(engine + name);
    return Object.values(COLUMNS[engine]).map((show) => (pace && show(pace)) ?? '–');
  };
  const table = () => ({
    rows: [
      ['Network', ...engines.flatMap((engine) => Object.keys(COLUMNS[engine]))],
      ...workloads.map(({ name }) => [name, ...engines.flatMap((engine) => cells(name, engine))]),
    ],
    failures: [...failures],
  });
  onChange(table());
  for (const engine of engines) {
    for (const { name, architecture } of workloads) {
      try {
        paces.set(
          engine + name,
          await time(engine, new ModelBuilder(architecture).withDenseHead(), TIMED_BATCH),
        );
      } catch (error) {
        failures.push(`The ${name} failed on the ${engine === 'simd' ? 'CPU' : 'GPU'}: ${messageOf(error)}`);
      }
      onChange(table());
    }
  }
  return table();
}
