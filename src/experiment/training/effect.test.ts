import { expect, test } from 'vitest';
import { ALGORITHM_NAMES } from '../../algorithms/registry';
import { withLab } from '../../cli/node-lab';
import { mean } from '../../math/arrays';
import { experimentOf, runWith } from './lab.testkit';
import { runBaseline } from './run';

test.each([
  ['blobs', 25],
  ['fashion-mnist', 20],
])(
  'over seeds 0 to 2, τ = 5 lifts minority accuracy on %s by %d points, and overall with it',
  { timeout: 600_000 },
  async (source, lift) => {
    const results = [];
    for (const seed of [0, 1, 2]) results.push(await runWith({ 'data.source': source, seed }));
    expect(
      mean(results.map((run) => run.fedrela.groups.minority - run.baseline.groups.minority)),
    ).toBeGreaterThanOrEqual(lift);
    expect(mean(results.map((run) => run.fedrela.overall - run.baseline.overall))).toBeGreaterThan(0);
  },
);

test.each(ALGORITHM_NAMES)('%s learns Fashion-MNIST', async (name) => {
  const { baseline } = await runWith({
    'data.source': 'fashion-mnist',
    'algorithm.name': name,
    'training.rounds': 6,
  });
  expect(baseline.groups.majority).toBeGreaterThan(60);
});

test('the CNN learns Fashion-MNIST', async () => {
  const { baseline } = await runWith({
    'data.source': 'fashion-mnist',
    'model.kind': 'cnn',
    'clients.count': 4,
    'training.rounds': 3,
  });
  expect(baseline.groups.majority).toBeGreaterThan(60);
});

test('the oracle changes no label, yet helps the rare classes', () =>
  withLab({ workers: 2 }, async (lab) => {
    const federation = await lab.prepare(experimentOf(), 'simd');
    const { baseline, runBranch } = await runBaseline(federation, experimentOf());
    const oracle = await runBranch({ rule: 'oracle', globalCounts: federation.population.trainCounts });
    expect(oracle.relabelled).toBe(0);
    expect(oracle.groups.minority).toBeGreaterThan(baseline.groups.minority + 25);
  }));
