import { describe, expect, test } from 'vitest';
import { runWith, SMALL } from '../experiment/training/lab.testkit';
import { deviation, indices, mean } from '../math/arrays';
import { distance, serverStep } from './algorithms.testkit';
import { ALGORITHM_NAMES, createMethod } from './registry';

const near = (...values) => values.map((value) => expect.closeTo(value, 5));

describe('SCAFFOLD', () => {
  // The last of the three numbers is a running statistic.
  const turn = {
    model: { parameters: 3, trainable: 2 },
    weights: Float32Array.of(1, 1, 1),
    vector: Float32Array.of(0.5, -1),
    memory: Float32Array.of(2, 1),
  };
  const method = createMethod({ name: 'scaffold' });

  test('a client shifts its gradients by c − cₖ', () => {
    expect([...method.objective(turn).gradientShift]).toEqual([-1.5, -2, 0]);
  });

  test.each([
    [4, 0, 0.1],
    // Two steps with momentum 0.5 go as far as 2.5 without.
    [2, 0.5, 0.16],
  ])(
    'a client renews cₖ as worked out by hand, after %d steps with momentum %d',
    (steps, momentum, learningRate) => {
      const trained = Float32Array.of(0.2, 1.4, 9);
      const { vector, memory } = method.reply({ ...turn, trained, steps, sgd: { momentum, learningRate } });
      // (x − y) / 0.4 is 2 and −1; less c, that is the change in cₖ.
      expect([...vector]).toEqual(near(1.5, 0));
      expect([...memory]).toEqual(near(3.5, 1));
    },
  );

  test('the server averages weights over those that answered, and controls over all', async () => {
    const updates = [
      { samples: 90, to: 2, vector: Float32Array.of(3) },
      { samples: 10, to: 6, vector: Float32Array.of(-1) },
    ];
    const options = { server: { vector: Float32Array.of(1) }, clients: 8 };
    const { weights, server } = await serverStep({ name: 'scaffold' }, updates, options);
    expect([weights[0], server.vector[0]]).toEqual([4, 1.25]);
  });

  test('with one step a turn the corrections cancel, however many clients are empty; with more they act', async () => {
    const oneStep = { ...SMALL, 'clients.off': [1, 2], 'training.batchSize': 1024 };
    const equalShares = { 'algorithm.name': 'climb', 'algorithm.dualStep': 0 };
    const apart = (choices) => distance({ ...choices, 'algorithm.name': 'scaffold' }, equalShares);
    expect(await apart(oneStep)).toBeLessThan(1e-5);
    expect(await apart({ ...oneStep, 'training.epochs': 4 })).toBeGreaterThan(1e-3);
  });

  test('doubles the traffic', async () => {
    const { baseline } = await runWith({ ...SMALL, 'clients.alpha': 100, 'algorithm.name': 'scaffold' });
    const weights = 4 * (2 * 16 + 16 + 16 * 16 + 16 + 16 * 4 + 4);
    expect(baseline.bytes).toEqual({ down: 25 * (2 * weights + 4), up: 25 * (2 * weights + 8) });
  });
});

test('FedAdam makes the two steps worked out by hand, and leaves the earlier state as it was', async () => {
  const choice = { name: 'fedadam', serverRate: 0.1 };
  const updates = [
    { samples: 30, to: 2 },
    { samples: 10, to: 6 },
  ];
  // D = 2, so m = 0.2 and v = 0.04. The rate is 0.1 · √(1 − 0.99²) / (1 − 0.9²) = 0.074246.
  const first = await serverStep(choice, updates);
  expect([...first.weights]).toEqual(near(1 + (0.074246 * 0.2) / 0.201));
  // D = −1, so m = 0.08 and v = 0.0496. The rate is 0.1 · √(1 − 0.99³) / (1 − 0.9³) = 0.063594.
  const second = await serverStep(choice, [{ to: 0 }], { server: first.server, round: 1 });
  expect([...second.weights]).toEqual(near(1 + (0.063594 * 0.08) / 0.223711));
  expect([...first.server.first, ...first.server.second]).toEqual(near(0.2, 0.04));
});

describe('DP-FedAvg', () => {
  test('clips as worked out by hand, and counts all clients alike', async () => {
    // These updates are 5, 1 and 0 long.
    const updates = [{ samples: 99, to: [4, 5] }, { to: [1, 0] }, { to: [1, 1] }];
    const { weights } = await serverStep({ name: 'dp-fedavg', clip: 2, noise: 0 }, updates, { from: [1, 1] });
    expect([...weights]).toEqual(near(1 + 1.2 / 3, 1 + (1.6 - 1) / 3));
  });

  test('adds Gaussian noise of deviation z · S / clients, anew in each round', async () => {
    const from = indices(10_000).map(() => 0);
    const updates = indices(4).map(() => ({ to: from }));
    const noiseIn = async (round) => [
      ...(await serverStep({ name: 'dp-fedavg', clip: 2, noise: 0.5 }, updates, { from, round })).weights,
    ];
    const noise = await noiseIn(0);
    expect(Math.abs(mean(noise))).toBeLessThan(0.01);
    expect(deviation(noise)).toBeCloseTo(0.25, 2);
    expect(mean(noise.map((value) => Number(Math.abs(value) > 0.5)))).toBeCloseTo(0.0455, 2);
    const next = await noiseIn(1);
    expect(Math.abs(mean(noise.map((value, at) => value * next[at])))).toBeLessThan(0.003);
  });
});

test.each(ALGORITHM_NAMES)(
  '%s averages running statistics by samples, and they sway no weight',
  async (name) => {
    const step = async (...statistics) => {
      const updates = [
        { client: 0, samples: 30, scalars: [4], to: [9, statistics[0]] },
        { client: 1, samples: 10, scalars: [2], to: [3, statistics[1]] },
      ];
      return [
        ...(await serverStep({ name }, updates, { from: [1, 1], trainable: 1, losses: [[0, 1]] })).weights,
      ];
    };
    const [weight] = await step(1, 1);
    expect(await step(200, 600)).toEqual([weight, 300]);
  },
);
