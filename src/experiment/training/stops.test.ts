import { expect, test } from 'vitest';
import { datasetLoader, withLab } from '../../cli/node-lab';
import { WorkerPool } from '../../federation/pool';
import { tappedSpawner } from '../../federation/pool.testkit';
import { treatmentOf } from '../../federation/treatment';
import { indices } from '../../math/arrays';
import { Lab } from './lab';
import { experimentOf, finalWeights, SMALL } from './lab.testkit';
import { stopsToPrepare } from './stops';

test.each(['fedavg', 'moon', 'climb'])(
  '%s: branches trained side by side share messages and labels, and end with the bits of one trained alone',
  async (name) => {
    const choices = { ...SMALL, 'algorithm.name': name, 'clients.participation': 0.8 };
    const taus = [0, 0.01, 3, 8, 8.01, 20, 45];
    const alone = await withLab({ workers: 1 }, async (lab) => {
      const weights = [];
      for (const tau of taus) weights.push(await finalWeights(lab, choices, tau));
      return weights;
    });

    let messages = 0;
    const onCall = (method) => method === 'train' && messages++;
    const pool = new WorkerPool(
      2,
      tappedSpawner(() => ({ onCall })),
    );
    try {
      const experiment = experimentOf(choices);
      const fork = await (await new Lab(pool, datasetLoader()).prepare(experiment, 'simd')).forkAt(
        7,
        'paper',
      );
      const scores = await fork.scores();
      const branches = taus.map((tau) => fork.sharedBranch(treatmentOf(experiment, tau), scores));
      expect(branches.map((branch) => branches.indexOf(branch))).toEqual([0, 0, 2, 3, 3, 5, 6]);
      expect(fork.branch(treatmentOf(experiment, 8.01))).toBe(branches[3]);

      messages = 0;
      await Promise.all([...new Set(branches)].map((branch) => branch.run(12)));
      // Five rounds on two workers. CLIMB's poll of the losses lets its branches drift apart.
      if (name !== 'climb') expect(messages).toBe(10);
      expect(await Promise.all(branches.map((branch) => branch.weightsAt(12)))).toEqual(alone);
    } finally {
      pool.close();
    }
  },
);

test('every stop is prepared where that is cheap, and fewer where time or the cache is short', async () => {
  const stopsOf = (choices, cacheBudgetBytes?) =>
    withLab({ workers: 1 }, async ({ pool }) => {
      const experiment = experimentOf({ 'relabel.round': 0, 'training.rounds': 20, ...choices });
      const federation = await new Lab(pool, datasetLoader(), { cacheBudgetBytes }).prepare(
        experiment,
        'simd',
      );
      return stopsToPrepare(federation, await federation.forkAt(0, 'paper'), experiment);
    });
  const all = await stopsOf({ 'relabel.tau': 12 });
  expect(all.toSorted((a, b) => a - b)).toEqual(indices(501).map((tenths) => tenths / 10));
  expect(all.slice(9, 13).toSorted()).toEqual([11.8, 11.9, 12.1, 12.2]);
  // A branch keeps 20 checkpoints of 2.5 kB, and half of the budget is for trunks.
  expect(await stopsOf({}, 10e6)).toHaveLength(51);
  expect(await stopsOf({ 'model.hidden': [256, 256] })).toEqual([5, 0, 10, 30, 2, 50, 20, 1]);
});
