import { expect, test } from 'vitest';
import { ALGORITHM_NAMES, createMethod } from '../algorithms/registry';
import { withLab } from '../cli/node-lab';
import { warningsOf } from '../experiment/setup/warnings';
import { experimentOf, SMALL } from '../experiment/training/lab.testkit';
import { countLabels } from '../math/arrays';
import { randomStream } from '../math/random';
import { Client } from './client';
import { LOCAL_REMEDY_NAMES, REMEDIES } from './remedies';
import { treatmentOf } from './treatment';

test('the offsets are those worked out by hand', () => {
  const offsets = (name) => [...REMEDIES[name].logitOffsets([81, 16, 1, 0])];
  expect(offsets('balanced-softmax')).toEqual([4.39445, 2.77259, 0, 0].map((x) => expect.closeTo(x, 4)));
  expect(offsets('fedlc')).toEqual([-1 / 3, -0.5, -1, -100].map((x) => expect.closeTo(x, 4)));
});

test("oversampling draws as many rows as before, each by 1 / its class's count", () => {
  const labels = Uint16Array.of(0, 0, 0, 0, 0, 0, 3, 3, 2);
  const random = randomStream(0, 'batches');
  const epochs = Array.from({ length: 4000 }, () => [...REMEDIES.oversample.drawEpoch(labels, 4, random)]);
  expect(epochs[0]).toHaveLength(9);
  const drawsAnEpoch = countLabels(epochs.flat(), 9).map((count) => count / 4000);
  expect(drawsAnEpoch).toEqual([0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1.5, 1.5, 3].map((x) => expect.closeTo(x, 1)));
});

test('a client counts the labels that it trains on, and not those that it began with', async () => {
  const turns = [];
  const engine = { load: () => ({ train: async (_, turn) => turns[turns.push(turn) - 1] }) };
  const samples = { labels: Uint16Array.of(0, 0, 0, 0) };
  const client = new Client({ id: 0, samples, sampleIds: Uint32Array.of(5, 6, 7, 8) }, engine);
  const training = {
    model: { classes: 2 },
    method: createMethod({ name: 'fedavg' }),
    sgd: { batchSize: 2 },
    epochs: 1,
    seed: 0,
  };
  const treatment = { rule: 'by-hand', labels: { 6: 1, 8: 1, 99: 1 }, remedy: 'balanced-softmax' };
  await client.train({ round: 0, weights: new Float32Array(1) }, { training, treatment });
  expect([...turns[0].labels]).toEqual([0, 1, 0, 1]);
  expect([...turns[0].objective.logitOffsets]).toEqual([Math.fround(Math.LN2), Math.fround(Math.LN2)]);
});

test('under every algorithm a remedy acts from the fork, alone or with new labels, and sends nothing', () =>
  withLab({ workers: 2 }, async (lab) => {
    for (const name of ALGORITHM_NAMES) {
      const choices = { ...SMALL, 'training.rounds': 9, 'algorithm.name': name };
      const federation = await lab.prepare(experimentOf(choices), 'simd');
      const baseline = await federation.baseline.weightsAt(9);
      const fork = await federation.forkAt(7, 'paper');
      for (const remedy of LOCAL_REMEDY_NAMES) {
        const experiment = experimentOf({ ...choices, 'remedy.name': remedy });
        expect(await lab.prepare(experiment, 'simd')).toBe(federation);
        const [alone, both] = [0, 20].map((tau) => fork.branch(treatmentOf(experiment, tau)));
        const weights = await alone.weightsAt(9);
        if (name === 'fedetf' && remedy === 'balanced-softmax') {
          expect(weights).toEqual(baseline);
          expect(warningsOf(experiment, federation.population).remedy).toMatch(/own counts already/);
        } else expect(weights, `${name} ${remedy}`).not.toEqual(baseline);
        expect(await both.weightsAt(9)).not.toEqual(weights);
        expect(await fork.countRelabelled(alone)).toBe(0);
        expect(both.traffic.slice(7)).toEqual(federation.baseline.traffic.slice(7));
      }
    }
  }));

test('a branch without a remedy keeps the name that saved runs know it by', () => {
  expect(JSON.stringify(treatmentOf(experimentOf()))).toBe('{"rule":"fedrela","tau":5}');
});
