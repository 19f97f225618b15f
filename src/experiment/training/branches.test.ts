import { describe, expect, test } from 'vitest';
import { ALGORITHM_NAMES } from '../../algorithms/registry';
import { datasetLoader, withLab } from '../../cli/node-lab';
import { newLabels } from '../../federation/treatment';
import { countLabels } from '../../math/arrays';
import { RULES } from '../../relabel/rules';
import { Lab } from './lab';
import { experimentOf, finalWeights, runWith, SMALL } from './lab.testkit';
import { runBaseline } from './run';

describe.each(ALGORITHM_NAMES)('%s, with partial participation', (name) => {
  const choices = { ...SMALL, 'algorithm.name': name, 'clients.participation': 0.6 };

  test('τ = 0 is the baseline bit for bit after other branches, on one worker or three', async () => {
    const runAll = (workers, taus) =>
      withLab({ workers }, async (lab) => {
        const weights = {};
        for (const tau of taus) weights[tau] = await finalWeights(lab, choices, tau);
        return weights;
      });
    const one = await runAll(1, [30, 5, 0, undefined]);
    const three = await runAll(3, [undefined, 0, 5, 30]);
    expect(one[0]).toEqual(one.undefined);
    expect(one[30]).not.toEqual(one.undefined);
    expect(three).toEqual(one);
  });

  test('FedReLa sends not one byte more, in any round', () =>
    withLab({ workers: 2 }, async (lab) => {
      const federation = await lab.prepare(experimentOf(choices), 'simd');
      const fork = await federation.forkAt(7, 'paper');
      const branch = fork.branch({ rule: 'fedrela', tau: 20 });
      await Promise.all([federation.baseline.run(12), branch.run(12)]);
      expect(await fork.countRelabelled(branch)).toBeGreaterThan(0);
      expect(branch.traffic[7].up).toBeGreaterThan(0);
      expect(branch.traffic.slice(7)).toEqual(federation.baseline.traffic.slice(7));
    }));
});

test("a round's bytes are those worked out by hand", async () => {
  const { baseline } = await runWith({ ...SMALL, 'clients.alpha': 100 });
  const weights = 4 * (2 * 16 + 16 + 16 * 16 + 16 + 16 * 4 + 4);
  // Five rounds of five clients. Down: weights and the round. Up: weights, the client and its sample count.
  expect(baseline.bytes).toEqual({ down: 25 * (weights + 4), up: 25 * (weights + 8) });
});

test('the trunk is trained once, whatever τ, fork and length follow', () =>
  withLab({ workers: 2 }, async (lab) => {
    const roundsTrained = async (changes) => {
      let rounds = 0;
      const experiment = experimentOf({ ...SMALL, ...changes });
      const federation = await lab.prepare(experiment, 'simd');
      const { runBranch } = await runBaseline(federation, experiment, { onTrained: () => rounds++ });
      await runBranch({ rule: 'fedrela', tau: experiment.relabel.tau });
      return rounds;
    };
    expect(await roundsTrained({})).toBe(12 + 5);
    expect(await roundsTrained({ 'relabel.tau': 9 })).toBe(5);
    expect(await roundsTrained({})).toBe(0);
    expect(await roundsTrained({ 'training.rounds': 14 })).toBe(2 + 2);
    expect(await roundsTrained({ 'relabel.round': 3 })).toBe(9);
    expect(await roundsTrained({ 'training.learningRate': 0.04 })).toBe(12 + 5);
  }));

test('a cancelled branch stops, and later goes on to the same end', async () => {
  const choices = { ...SMALL, 'algorithm.name': 'moon' };
  const expected = await withLab({ workers: 2 }, (lab) => finalWeights(lab, choices, 10));
  await withLab({ workers: 2 }, async (lab) => {
    const fork = await (await lab.prepare(experimentOf(choices), 'simd')).forkAt(7, 'paper');
    const branch = fork.branch({ rule: 'fedrela', tau: 10 });
    const controller = new AbortController();
    const onTrained = ({ round }) => round === 9 && controller.abort();
    await expect(branch.run(12, { signal: controller.signal, testFrom: 0, onTrained })).rejects.toThrow(
      /abort/i,
    );
    expect(branch.accuracy[10]).toBeUndefined();
    await branch.run(12, { testFrom: 0 });
    expect(branch.accuracy.slice(7).filter(Boolean)).toHaveLength(6);
    expect(await branch.weightsAt(12)).toEqual(expected);
  });
});

test('a small cache stays within its budget, and what it drops is trained again to the same bits', () =>
  withLab({ workers: 2 }, async (roomy) => {
    const choices = { ...SMALL, 'algorithm.name': 'fedetf' };
    const budget = 120_000;
    const tight = new Lab(roomy.pool, datasetLoader(), { cacheBudgetBytes: budget });
    const history = async (lab) => {
      const { baseline } = await lab.prepare(experimentOf(choices), 'simd');
      await baseline.run(12);
      return [await baseline.weightsAt(5), await finalWeights(lab, choices, 1)];
    };
    for (let tau = 1; tau <= 30; tau++) {
      await finalWeights(tight, choices, tau);
      expect(tight.caches.trunks.calculatedSize + tight.caches.branches.calculatedSize).toBeLessThanOrEqual(
        budget,
      );
    }
    expect(tight.caches.branches.size).toBeLessThan(30);
    expect(await history(tight)).toEqual(await history(roomy));
  }));

test('a checkpoint larger than the whole cache is still not trained twice on the way to the fork', () =>
  withLab({ workers: 1 }, async ({ pool }) => {
    const experiment = experimentOf(SMALL);
    const federation = await new Lab(pool, datasetLoader(), { cacheBudgetBytes: 100 }).prepare(
      experiment,
      'simd',
    );
    let rounds = 0;
    const job = { onTrained: () => rounds++ };
    await federation.baseline.run(7, job);
    await runBaseline(federation, experiment, job);
    expect(rounds).toBe(12);
  }));

test("the page's preview of the labels is what the clients train on, under every rule", () =>
  withLab({ workers: 2 }, async (lab) => {
    const federation = await lab.prepare(experimentOf(SMALL), 'simd');
    const fork = await federation.forkAt(7, 'authors');
    const scores = await fork.scores();
    const labels = {};
    for (const rule of RULES) {
      labels[rule] = await federation.inspector.labels(fork.branch({ rule, tau: 12.5 }).arm);
      for (const [client, own] of labels[rule]) {
        expect(own).toEqual(
          newLabels(scores.get(client), federation.population.clientRows[client], { rule, tau: 12.5 }, 0),
        );
      }
    }
    // The random control makes the same moves between the same classes, on other samples.
    const moves = (rule, client) =>
      countLabels(
        [...labels[rule].get(client)].map((to, row) => 4 * scores.get(client).labels[row] + to),
        16,
      );
    for (const client of scores.keys()) expect(moves('random', client)).toEqual(moves('fedrela', client));
    expect(labels.random).not.toEqual(labels.fedrela);
  }));
