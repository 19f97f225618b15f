/** The round that led to the frame on screen: who took part, and what was sent. */

import type { Population } from '../../../experiment/setup/population';
import type { Lineage } from '../../../experiment/training/lineage';
import { totalTraffic } from '../../../experiment/training/run';
import { sampleClients } from '../../../federation/server';
import type { Frame } from '../../state/frame';

export type Standing = 'sampled' | 'not sampled' | 'off' | 'no data';

/** Before any round has been played, the first stands in. */
export const lastRound = ({ round }: Frame) => Math.max(round - 1, 0);

export function lastLineage(frame: Frame): Lineage {
  const { branch, federation } = frame;
  return branch && lastRound(frame) >= branch.start ? branch : federation.baseline;
}

export function standingsIn(
  { clientRows, dealtRows }: Population,
  draw: { seed: number; participation: number },
  round: number,
): Standing[] {
  const sampled = new Set(sampleClients(clientRows.length, draw, round));
  return clientRows.map((rows, client) => {
    if (rows.length === 0) return dealtRows[client].length > 0 ? 'off' : 'no data';
    return sampled.has(client) ? 'sampled' : 'not sampled';
  });
}

/** What the protocol carried after re-labelling, less what it carried in the baseline over the same rounds. */
export function extraBytes({ federation, branch, round }: Frame): number {
  if (!branch) return 0;
  const [own, base] = [branch, federation.baseline].map((lineage) =>
    totalTraffic(lineage, branch.start, round),
  );
  return own.down + own.up - base.down - base.up;
}
