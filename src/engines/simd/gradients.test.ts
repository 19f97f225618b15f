import { describe, expect, test } from 'vitest';
import { indices } from '../../math/arrays';
import { BODIES, HEADS, makeCase, OBJECTIVES, relativeError } from '../cases.testkit';
import { referenceFeatures, referenceLogits, referenceTurn } from '../reference.testkit';
import { createSimdEngine } from './engine';

const engine = await createSimdEngine();

async function expectFiniteDifferences({ model, samples, turn }) {
  const trained = await engine.load(samples).train(model, turn);
  const expected = referenceTurn(model, samples, turn);
  expect(relativeError(trained.velocity, expected.velocity)).toBeLessThan(1e-5);
  expect(relativeError(trained.weights, expected.weights)).toBeLessThan(1e-5);
}

describe('a turn matches finite differences', () => {
  for (const [name, body] of Object.entries(BODIES))
    for (const head of HEADS)
      test.each(OBJECTIVES)(`${name}, ${head} head, %s`, (objective) =>
        expectFiniteDifferences(makeCase(body, head, objective)),
      );

  test.each(HEADS)('an empty body, batches of one, %s head', (head) =>
    expectFiniteDifferences(
      makeCase({ input: 3, filters: [], hidden: [], classes: 2 }, head, 'all', { batchSize: 1 }),
    ),
  );

  test('layers wide enough to skip zeros', () =>
    expectFiniteDifferences(
      makeCase({ input: { height: 3, width: 3, channels: 1 }, filters: [], hidden: [67, 5], classes: 3 }),
    ));

  test('colour images and more filters than one tile holds', () =>
    expectFiniteDifferences(
      makeCase({ input: { height: 8, width: 7, channels: 3 }, filters: [13], hidden: [], classes: 3 }),
    ));
});

describe('a prediction matches plain loops', () => {
  const wide = { input: { height: 17, width: 9, channels: 1 }, filters: [], hidden: [131, 70], classes: 11 };
  for (const [name, body] of Object.entries({ ...BODIES, wide }))
    test.each(HEADS)(`${name}, %s head`, async (head) => {
      const { model, samples, turn } = makeCase(body, head, 'plain', { count: name === 'mlp' ? 2051 : 67 });
      const prediction = await engine.load(samples).predict(model, turn.weights, { features: true });
      const features = indices(samples.count).map((row) =>
        referenceFeatures(model, turn.weights, samples, row),
      );
      const logits = features.flatMap((row) => referenceLogits(model, turn.weights, row));
      expect(relativeError(prediction.features, features.flat())).toBeLessThan(1e-5);
      expect(relativeError(prediction.logits, logits)).toBeLessThan(1e-5);
    });
});
