/** Times our work beside a peer's. Turns alternate, so that a busy machine slows both alike. */
import { median } from 'd3-array';
import { textTable } from '../cli/text-table';

/** Does the work once more, and gives the milliseconds that one unit of it took. */
export type Stopwatch = () => Promise<number>;

export interface Goal {
  work: string;
  peer: string;
  /** How many times faster than the peer ours should be, if there is a goal. */
  reach?: number;
}

/** Times are medians, in milliseconds. */
export type Race = Goal & ({ oursMs: number; peerMs: number } | { skipped: string });

/** Long enough to even out the clock and the scheduler. */
const SHORTEST_MEASURE_MS = 150;

/** Makes a measure of `run`, which does so many units of work. */
export function timed(run: () => Promise<unknown>, units = 1): Stopwatch {
  return async () => {
    const start = performance.now();
    let runs = 0;
    do {
      await run();
      runs++;
    } while (performance.now() - start < SHORTEST_MEASURE_MS);
    return (performance.now() - start) / (runs * units);
  };
}

export async function compare(
  goal: Goal,
  ours: Stopwatch,
  peer: Stopwatch,
  { turns = 9, warmUps = 1 } = {},
): Promise<Race> {
  const oursTimes: number[] = [];
  const peerTimes: number[] = [];
  for (let turn = 0; turn < warmUps + turns; turn++) {
    oursTimes.push(await ours());
    peerTimes.push(await peer());
  }
  const afterWarmUp = (times: number[]) => median(times.slice(warmUps)) as number;
  return { ...goal, oursMs: afterWarmUp(oursTimes), peerMs: afterWarmUp(peerTimes) };
}

export function comparisonTable(comparisons: Race[]): string {
  const figure = (value: number) => String(Number(value.toPrecision(3)));
  const rows = comparisons.map((row) => {
    const reach = row.reach ? `${row.reach}×` : '';
    if ('skipped' in row) return [row.work, row.peer, '', '', '', reach, 'skipped'];
    const ratio = row.peerMs / row.oursMs;
    const verdict = row.reach ? (ratio >= row.reach ? 'met' : 'missed') : '';
    return [row.work, row.peer, figure(row.oursMs), figure(row.peerMs), `${figure(ratio)}×`, reach, verdict];
  });
  const notes = new Set(comparisons.flatMap((row) => ('skipped' in row ? [`Skipped: ${row.skipped}`] : [])));
  return [textTable([['Work', 'Peer', 'Ours, ms', 'Peer, ms', 'Ratio', 'Goal', ''], ...rows]), ...notes].join(
    '\n',
  );
}
