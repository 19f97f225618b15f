import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withLab } from '../../cli/node-lab';
import { cellKey, planRuns } from '../../experiment/grid/cells';
import { readGridFile } from '../../experiment/grid/grid';
import { experimentOf } from '../../experiment/training/lab.testkit';
import { runBaseline } from '../../experiment/training/run';
import { RIVALS_GRID, rivalCells } from './rivals';

test("the rivals' saved results are those of their grid, whole", () => {
  const wanted = planRuns(readGridFile(readFileSync(RIVALS_GRID), RIVALS_GRID)).flatMap(({ arms }) => arms);
  expect(rivalCells().map(cellKey).sort()).toEqual(wanted.map(cellKey).sort());
});

test('each remedy still gives what was saved', () =>
  withLab({ workers: 2 }, async (lab) => {
    const saved = rivalCells().filter(
      ({ settings, remedy, tau }) => settings === 'version=2' && remedy && tau,
    );
    const experiment = experimentOf();
    const { runBranch } = await runBaseline(await lab.prepare(experiment, 'simd'), experiment);
    expect(saved).toHaveLength(4);
    for (const { rule, tau, remedy, confusion } of saved)
      expect((await runBranch({ rule, tau, remedy })).confusion).toEqual(confusion);
  }));
