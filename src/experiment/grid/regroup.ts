/** The first release cut CIFAR's head, medium and tail elsewhere. A gain must never set those groups against today's. */

import { accuracyOfClasses } from '../results/metrics';
import { titlesOf } from '../setup/groups';
import type { Lab } from '../training/lab';
import { type Cell, cellKey, type PlannedRun } from './cells';

/** Works out its results' groups again from their classes, in place. Says how many of them changed. */
export async function regroupOldCells(lab: Lab, runs: PlannedRun[], cells: Cell[]): Promise<number> {
  const old = new Map(cells.filter(({ titles }) => !titles).map((cell) => [cellKey(cell), cell]));
  let changed = 0;
  for (const { experiment, arms } of runs) {
    if (experiment.data.source !== 'images' || experiment.imbalance.kind !== 'long-tail') continue;
    const saved = arms.flatMap((arm) => old.get(cellKey(arm)) ?? []);
    if (saved.length === 0) continue;
    const { population } = await lab.prepare(experiment, 'simd');
    for (const cell of saved) {
      const { groups } = accuracyOfClasses(cell.perClass, population.groups);
      if (JSON.stringify(groups) !== JSON.stringify(cell.groups)) changed++;
      Object.assign(cell, { groups, titles: titlesOf(population) });
    }
  }
  return changed;
}
