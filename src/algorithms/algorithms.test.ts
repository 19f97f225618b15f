import { describe, expect, test } from 'vitest';
import { withLab } from '../cli/node-lab';
import { initialWeights, ModelBuilder } from '../engines/model';
import { warningsOf } from '../experiment/setup/warnings';
import { experimentOf, finalWeights, largestDifference, SMALL } from '../experiment/training/lab.testkit';
import { dot, indices, norm } from '../math/arrays';
import { randomStream } from '../math/random';
import { distance, serverStep } from './algorithms.testkit';
import { fednova, normaliser, weightSum } from './fednova';
import { equiangularPrototypes, sparsePrototypes } from './prototypes';
import { ALGORITHM_NAMES, createMethod } from './registry';

const random = () => randomStream(1, 'prototypes');

test('FedAvg weighs by the samples of those that took part', async () => {
  const { weights } = await serverStep({ name: 'fedavg' }, [
    { client: 0, samples: 30, to: 2 },
    { client: 2, samples: 10, to: 6 },
  ]);
  expect(weights[0]).toBe(3);
});

test.each(['fedprox', 'moon'])('%s at μ = 0 is FedAvg', async (name) => {
  expect(await distance(SMALL, { 'algorithm.name': name, 'algorithm.mu': 0 })).toBe(0);
});

test("FedProx's second step is FedAvg's, less η · μ times the first", () =>
  withLab({ workers: 1 }, async (lab) => {
    const oneTurn = { ...SMALL, 'clients.count': 1, 'training.rounds': 1, 'relabel.round': 0 };
    const plain = {
      ...oneTurn,
      'training.batchSize': 1024,
      'training.momentum': 0,
      'training.learningRate': 0.5,
    };
    const start = await (await lab.prepare(experimentOf(plain), 'simd')).baseline.weightsAt(0);
    const first = await finalWeights(lab, plain);
    const second = await finalWeights(lab, { ...plain, 'training.epochs': 2 });
    const pulled = await finalWeights(lab, { ...plain, 'training.epochs': 2, 'algorithm.name': 'fedprox' });
    const expected = second.map((weight, at) => weight - 0.5 * 0.01 * (first[at] - start[at]));
    expect(largestDifference(pulled, second)).toBeGreaterThan(1e-4);
    expect(largestDifference(pulled, expected)).toBeLessThan(1e-6);
  }));

// FedProx's default pull is too slight for this bound; the test above measures it exactly.
test.each(ALGORITHM_NAMES.filter((name) => name !== 'fedavg' && name !== 'fedprox'))(
  '%s with its defaults is not FedAvg',
  async (name) => {
    expect(await distance(SMALL, { 'algorithm.name': name })).toBeGreaterThan(0.02);
  },
);

describe('FedNova', () => {
  test('counts what momentum repeats', () => {
    expect(normaliser(3, 0.9)).toBeCloseTo(1 + 1.9 + 2.71, 10);
    expect(normaliser(7, 0)).toBe(7);
  });

  test('makes the step worked out by hand', async () => {
    const updates = [
      { client: 0, samples: 30, scalars: [4], to: 9 },
      { client: 1, samples: 10, scalars: [2], to: 3 },
    ];
    // τ_eff = 3.5, and the mean normalised update is 0.75 · 8/4 + 0.25 · 2/2.
    expect((await serverStep({ name: 'fednova' }, updates)).weights[0]).toBeCloseTo(1 + 3.5 * 1.75, 6);
  });

  test("the clients' weights sum to (Σ p·a)(Σ p/a)", () => {
    const clients = (...steps) => [30, 10].map((samples, at) => ({ samples, steps: steps[at] }));
    expect(weightSum(clients(5, 5), 0.9)).toBeCloseTo(1, 12);
    expect(weightSum(clients(4, 2), 0)).toBeCloseTo(3.5 * 0.3125, 12);
    // With momentum 0.9, three steps count as 5.61 and one as 1.
    expect(weightSum(clients(3, 1), 0.9)).toBeCloseTo(4.4575 * (0.75 / 5.61 + 0.25), 12);
  });

  test('warns once that sum passes 2, and names it', () => {
    const warning = (steps, momentum) =>
      fednova.warning(
        [steps, 1].map((steps) => ({ samples: 10, steps })),
        { momentum },
      );
    // Two equal clients, of a steps and of one, give (1 + a)² / 4a.
    expect(warning(5, 0)).toBeUndefined();
    expect(warning(6, 0)).toMatch(/sum to 2\.04, and past 2/);
    // Four steps count as 9.049 with momentum 0.9.
    expect(warning(4, 0.9)).toMatch(/sum to 2\.79,/);
  });

  test('is FedAvg when all clients take as many steps', async () => {
    const oneBatchEach = { ...SMALL, 'training.batchSize': 1024, 'training.epochs': 3 };
    expect(await distance(oneBatchEach, { 'algorithm.name': 'fednova' })).toBeLessThan(1e-5);
  });
});

describe('CLIMB', () => {
  const choice = { name: 'climb', dualStep: 3, tolerance: 0.1, period: 5 };
  const updates = [
    { client: 0, samples: 99, to: 3 },
    { client: 2, samples: 1, to: 5 },
  ];
  const losses = [
    [0, 2],
    [1, 0.5],
    [2, 0.5],
  ];

  test('takes the dual step worked out by hand, and weighs by the duals from before it', async () => {
    const { server, weights } = await serverStep(choice, updates, {
      server: { duals: [0.3, 0, 0.9] },
      losses,
    });
    // The mean loss is 1, so the excesses are 0.9, −0.6 and −0.6, each times 3 / 3 clients.
    expect(server.duals).toEqual([1.2, 0, 0.3].map((value) => expect.closeTo(value, 10)));
    expect(server.shares).toEqual([0.9, 0.6, 1.5].map((value) => expect.closeTo(value, 10)));
    expect(weights[0]).toBeCloseTo(1 + (0.9 * 2 + 1.5 * 4) / 2, 6);
  });

  test('leaves its state alone between polls, and caps a dual at 100', async () => {
    const server = { duals: [99.9, 0, 0], shares: [1, 1, 1] };
    expect((await serverStep(choice, updates, { server, losses, round: 4 })).server).toEqual(server);
    expect((await serverStep(choice, updates, { server, losses, round: 5 })).server.duals[0]).toBe(100);
  });
});

describe('FedETF', () => {
  test.each([
    [2, 2],
    [10, 10],
    [32, 7],
    [100, 100],
  ])('the Gram matrix in %d dimensions of %d classes', (width, classes) => {
    const prototypes = equiangularPrototypes(width, classes, random());
    const errors = prototypes.flatMap((a, i) =>
      prototypes.map((b, j) => Math.abs(dot(a, b) - (i === j ? 1 : -1 / (classes - 1)))),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-8);
  });

  test('offsets logits by the log of the counts, with an absent class counted once', () => {
    const { logitOffsets } = createMethod({ name: 'fedetf' }).objective({ classCounts: [100, 0, 1] });
    expect([...logitOffsets]).toEqual([Math.fround(Math.log(100)), 0, 0]);
  });

  test("the variant of FedReLa's code has no projection, learns, and says that it ignores logit offsets", () =>
    withLab({ workers: 2 }, async (lab) => {
      // Its squared loss learns slowly, and gets the five epochs that the paper gives it.
      const choices = {
        ...SMALL,
        'algorithm.name': 'fedetf',
        'algorithm.variant': 'fedrela',
        'training.epochs': 5,
      };
      const { deployment, baseline, population } = await lab.prepare(experimentOf(choices), 'simd');
      // Two hidden layers of 16, then a scale and a shift for each feature, and its running mean and variance.
      expect(deployment.plan.model).toMatchObject({
        head: { kind: 'frame' },
        trainable: 320 + 32,
        parameters: 320 + 64,
      });
      expect((await baseline.run(12)).groups.majority).toBeGreaterThan(80);
      expect((await baseline.checkpointAt(12)).memories.filter(Boolean)).toEqual([]);
      expect(await finalWeights(lab, choices, 0)).toEqual(await baseline.weightsAt(12));
      const withRemedy = experimentOf({ ...choices, 'remedy.name': 'fedlc' });
      expect(warningsOf(withRemedy, population).remedy).toMatch(/FedLC has no effect/);
    }));

  test('that variant widens features that are fewer than the classes', () => {
    const builder = new ModelBuilder({ input: 2, filters: [], hidden: [], classes: 5 });
    const { features, head } = createMethod({ name: 'fedetf', variant: 'fedrela' }).closeModel(
      builder,
      random(),
    );
    expect([features, norm(head.prototypes) ** 2]).toEqual([5, expect.closeTo(5, 5)]);
  });

  test("a client's momentum carries over unless it is reset", async () => {
    const kept = { ...SMALL, 'algorithm.name': 'fedetf' };
    expect(
      await distance(
        { ...kept, 'training.rounds': 1, 'relabel.round': 0 },
        { 'algorithm.momentum': 'reset' },
      ),
    ).toBe(0);
    expect(await distance(kept, { 'algorithm.momentum': 'reset' })).toBeGreaterThan(0.001);
  });
});

describe('FedLoGe', () => {
  test('the zeros stay zero while the prototypes reach their length and spread out', () => {
    const prototypes = sparsePrototypes(64, 10, 0.6, 0.1, random());
    expect(prototypes.flatMap((vector) => [...vector]).filter((value) => value === 0)).toHaveLength(384);
    for (const vector of prototypes) {
      expect(norm(vector)).toBeCloseTo(0.1, 2);
      const cosines = prototypes
        .filter((other) => other !== vector)
        .map((other) => dot(vector, other) / norm(vector) / norm(other));
      expect(Math.max(...cosines)).toBeLessThan(0);
    }
  });

  test('realigned vectors all have length 1.7, and biases stay', () => {
    const method = createMethod({ name: 'fedloge', head: 'realigned' });
    const model = method.closeModel(
      new ModelBuilder({ input: 2, filters: [], hidden: [40], classes: 3 }),
      random(),
    );
    const trained = initialWeights(model, random()).fill(0.25, -3);
    const predictor = method.predictor(model);
    const weights = predictor.weights(trained);
    const { weightsAt, biasAt } = predictor.model.head.classifier;
    for (const label of indices(3))
      expect(norm(indices(40).map((input) => weights[weightsAt + 3 * input + label]))).toBeCloseTo(1.7, 5);
    expect([...weights.slice(biasAt)]).toEqual([0.25, 0.25, 0.25]);
  });

  test('the head that predicts changes the accuracy but not the training', () =>
    withLab({ workers: 2 }, async (lab) => {
      const run = async (head) => {
        const { baseline } = await lab.prepare(
          experimentOf({ ...SMALL, 'algorithm.name': 'fedloge', 'algorithm.head': head }),
          'simd',
        );
        return { accuracy: await baseline.run(12), weights: await baseline.weightsAt(12) };
      };
      const [sparse, realigned] = [await run('sparse'), await run('realigned')];
      expect(realigned.weights).toEqual(sparse.weights);
      expect(realigned.accuracy).not.toEqual(sparse.accuracy);
    }));

  test('Q can come from one head while the other is tested', () =>
    withLab({ workers: 2 }, async (lab) => {
      const run = async (head, posteriors) => {
        const heads = { 'algorithm.head': head, 'algorithm.posteriors': posteriors };
        const federation = await lab.prepare(
          experimentOf({ ...SMALL, 'algorithm.name': 'fedloge', ...heads }),
          'simd',
        );
        const scores = await (await federation.forkAt(7, 'paper')).scores();
        return { q: scores.get(0).posteriors, accuracy: await federation.baseline.run(7) };
      };
      const [sparse, realigned] = [await run('sparse', 'same'), await run('realigned', 'same')];
      expect(realigned.q).not.toEqual(sparse.q);
      expect(realigned.accuracy).not.toEqual(sparse.accuracy);
      expect(await run('realigned', 'sparse')).toEqual({ q: sparse.q, accuracy: realigned.accuracy });
    }));
});
