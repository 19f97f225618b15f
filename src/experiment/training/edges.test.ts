import { describe, expect, test } from 'vitest';
import { ALGORITHM_NAMES } from '../../algorithms/registry';
import { withLab } from '../../cli/node-lab';
import { experimentOf, runWith, SMALL } from './lab.testkit';
import { runExperiment } from './run';

const sizes = ({ clientRows }) => clientRows.map((rows) => rows.length);

/** Each edge with a check that the settings really bring it about. */
const EDGES = {
  'one client': [{ 'clients.count': 1 }, ({ population }) => sizes(population).length === 1],
  '200 clients at α = 0.01, most of them empty': [
    { 'clients.count': 200, 'clients.alpha': 0.01 },
    ({ population }) => sizes(population).filter((size) => size === 0).length > 100,
  ],
  'rounds in which only empty clients are sampled': [
    { 'clients.count': 200, 'clients.alpha': 0.01, 'clients.participation': 0.01 },
    ({ baseline }) => baseline.traffic.some(({ up }) => up === 0),
  ],
  'a client of one sample': [{ 'clients.count': 150 }, ({ population }) => sizes(population).includes(1)],
  'batch size 1': [
    { 'training.batchSize': 1, 'training.learningRate': 0.005 },
    ({ deployment }) => deployment.plan.sgd.batchSize === 1,
  ],
  're-labelling at round 0': [{ 'relabel.round': 0 }, (_, result) => result.fedrela.relabelled > 0],
  'a class that no client has': [
    { 'imbalance.ratio': 1000 },
    ({ population }) => population.trainCounts[1] === 0,
  ],
  'no hidden layer': [
    { 'model.hidden': [] },
    ({ deployment }) => deployment.plan.model.body.every((layer) => !layer.activated),
  ],
};

describe.each(Object.entries(EDGES))('%s', (_, [changes, isBroughtAbout]) => {
  test('works under every algorithm', () =>
    withLab({ workers: 2 }, async (lab) => {
      for (const name of ALGORITHM_NAMES) {
        const experiment = experimentOf({ ...SMALL, ...changes, 'algorithm.name': name });
        const federation = await lab.prepare(experiment, 'simd');
        const result = await runExperiment(federation, experiment);
        expect(isBroughtAbout(federation, result), name).toBe(true);
        expect([...result.baseline.perClass, ...result.fedrela.perClass].every(Number.isFinite), name).toBe(
          true,
        );
      }
    }));
});

test('divergence stops the run and says what to try', async () => {
  await expect(runWith({ 'training.learningRate': 100 })).rejects.toThrow(
    /diverged in round \d+.*lower learning rate/,
  );
});

test.each([
  [{ 'imbalance.minority': [4] }, /imbalance.minority names class 4.*0 to 3/],
  [{ 'clients.count': 1, 'clients.off': [0] }, /No client has anything to train on/],
  [{ 'model.hidden': Array(7).fill(2048) }, /25,192,452 parameters; the limit is 25,000,000/],
  [
    { 'model.hidden': [2048, 2048], 'clients.count': 100, 'algorithm.name': 'moon' },
    /each of 100 clients keeps/,
  ],
])('%j is refused', async (choices, message) => {
  await expect(async () => runWith(choices)).rejects.toThrow(message);
});
