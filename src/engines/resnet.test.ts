import * as tf from '@tensorflow/tfjs';
import { describe, expect, test } from 'vitest';
import { allFinite, indices } from '../math/arrays';
import { randomStream } from '../math/random';
import { BODIES, makeCase, relativeError, resnet } from './cases.testkit';
import { drawCrops } from './crops';
import { forwardCost, ModelBuilder } from './model';
import { createSimdEngine } from './simd/engine';
import { createOracle } from './tfjs/cpu.testkit';

const [simd, oracle] = [await createSimdEngine(), await createOracle()];
const train = (engine, { model, samples, turn }) => engine.load(samples).train(model, turn);

async function expectAgreement({ model, samples, turn }) {
  // Small steps, since batch normalisation over a few values magnifies what the last step rounded.
  turn.sgd.learningRate = 0.001;
  const results = async (engine) => {
    const { weights, velocity } = await train(engine, { model, samples, turn });
    const prediction = await engine.load(samples).predict(model, turn.weights, { features: true });
    return { weights, velocity, statistics: weights.subarray(model.trainable), ...prediction };
  };
  const [actual, expected] = [await results(simd), await results(oracle)];
  for (const part of Object.keys(expected))
    expect(relativeError(actual[part], expected[part]), part).toBeLessThan(1e-4);
  expect(tf.memory().numTensors).toBe(0);
}

describe('SIMD agrees with tfjs autograd', () => {
  test.each([
    ['dense', 'shift'],
    ['cosine', 'all'],
    ['frozen', 'proximal'],
    ['frame', 'contrastive'],
  ])('on a ResNet-10 with crops: %s head, %s', (head, objective) =>
    expectAgreement(makeCase(resnet(), head, objective, { count: 9, batchSize: 5, crops: true })),
  );

  test('on a ResNet-18 whose channels fill more than one panel', () =>
    expectAgreement(
      makeCase(resnet({ depth: 18, width: 9 }, { height: 9, width: 4, channels: 1 }), 'dense', 'plain', {
        count: 4,
        batchSize: 4,
      }),
    ));

  test('on a batch of one image that shrinks to one pixel', () =>
    expectAgreement(
      makeCase(resnet({}, { height: 7, width: 8, channels: 1 }), 'frame', 'plain', {
        count: 1,
        batchSize: 1,
      }),
    ));

  test.each([
    ['an MLP', BODIES.mlp],
    ['an empty body', { ...BODIES.mlp, hidden: [] }],
  ])('on %s with a frame head, down to a batch of one', (_, body) =>
    expectAgreement(makeCase(body, 'frame', 'offsets', { count: 11, batchSize: 5 })),
  );

  test('on crops of colour images that are centred, not standardised', () => {
    const body = { ...resnet(), resnet: undefined };
    return expectAgreement(makeCase(body, 'dense', 'plain', { count: 30, batchSize: 7, crops: true }));
  });
});

test.each([
  [18, 10, 11_173_962, 9600, 555_422_720],
  [34, 100, 21_328_292, 17_024, 1_159_448_576],
])('ResNet-%d has the sizes that PyTorch counts', (depth, classes, trainable, statistics, multiplyAdds) => {
  const body = { ...resnet({ depth, width: 64 }, { height: 32, width: 32, channels: 3 }), classes };
  const model = new ModelBuilder(body).withDenseHead();
  expect([model.trainable, model.parameters, forwardCost(model)]).toEqual([
    trainable,
    trainable + statistics,
    multiplyAdds,
  ]);
});

test('running statistics are no business of the optimiser, the proximal term or the shift', async () => {
  const problem = makeCase(resnet(), 'dense', 'shift', { count: 3 });
  const { trainable } = problem.model;
  const statisticsAfter = async (sgd, objective) => {
    const turn = { ...problem.turn, sgd: { ...problem.turn.sgd, ...sgd }, objective };
    return (await train(simd, { ...problem, turn })).weights.subarray(trainable);
  };
  const plain = await statisticsAfter({ learningRate: 0, weightDecay: 0, momentum: 0 }, {});
  expect(plain).not.toEqual(problem.turn.weights.subarray(trainable));
  expect(
    await statisticsAfter({ learningRate: 1, weightDecay: 1 }, { ...problem.turn.objective, proximalMu: 9 }),
  ).toEqual(plain);
});

test('batches of one image train a ResNet of any width without harm', async () => {
  for (const width of [1, 2, 7, 8, 11]) {
    const problem = makeCase(resnet({ width }), 'dense', 'plain', { count: 20, batchSize: 1 });
    const { weights } = await train(simd, problem);
    expect(weights.subarray(0, problem.model.trainable).every((weight) => Math.abs(weight) < 100)).toBe(true);
    expect(allFinite((await simd.load(problem.samples).predict(problem.model, weights)).logits)).toBe(true);
  }
});

test("a row's prediction does not depend on the rows beside it", async () => {
  const { model, samples, turn } = makeCase(resnet(), 'frame', 'plain', { count: 70 });
  const last = { ...samples, count: 1, values: samples.values.subarray(69 * samples.width) };
  const { logits } = await simd.load(samples).predict(model, turn.weights);
  expect((await simd.load(last).predict(model, turn.weights)).logits).toEqual(
    logits.subarray(69 * model.classes),
  );
});

test('crops cover every shift of up to 4 pixels, flipped and not', () => {
  const crops = drawCrops(3000, randomStream(0, 'crops'));
  const seen = new Set(indices(3000).map((at) => crops.subarray(3 * at, 3 * at + 3).join()));
  const shifts = indices(9).map((shift) => shift - 4);
  expect(seen).toEqual(new Set(shifts.flatMap((y) => shifts.flatMap((x) => [`${y},${x},0`, `${y},${x},1`]))));
});
