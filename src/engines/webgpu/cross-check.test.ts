import { describe, expect, test } from 'vitest';
import { BODIES, makeCase, resnet } from '../cases.testkit';
import { EngineFault } from '../engine';
import { createSimdEngine } from '../simd/engine';
import { budgetOf, checkFits } from './budget';
import { crossChecked } from './cross-check';

const simd = await createSimdEngine();
const MIB = 2 ** 20;

/** A stand-in for a GPU: SIMD, with its answers spoilt and its calls' sizes noted. */
function pretendGpu(spoil = () => {}) {
  const sizes = [];
  const load = (samples) => {
    const answer = (method) => async (model, given) => {
      sizes.push(samples.count);
      const result = await simd.load(samples)[method](model, given);
      spoil(result, model);
      return result;
    };
    return { train: answer('train'), predict: answer('predict'), dispose() {} };
  };
  return { engine: crossChecked({ load }), sizes };
}

test("a sound GPU is checked once for each network and kind of call, at the run's batch size", async () => {
  const { engine, sizes } = pretendGpu();
  for (const body of [BODIES.mlp, BODIES.mlp, BODIES.cnn]) {
    const { model, samples, turn } = makeCase(body, 'dense', 'all', { count: 2, batchSize: 48 });
    await engine.load(samples).train(model, turn);
    await engine.load(samples).predict(model, turn.weights);
  }
  expect(sizes).toEqual([53, 5, 2, 261, 2, 2, 2, 53, 5, 2, 261, 2]);
});

test.each([
  [
    "the gradient of one shortcut's biases",
    ({ velocity }, { body }) => velocity?.fill(0, body[3].shortcut[0].biasAt, body[4].path[0].weightsAt),
  ],
  ['the running statistics', ({ weights }, { trainable }) => weights?.fill(1, trainable)],
  ['the logits of the last row', ({ logits }) => logits?.fill(0, -3)],
  ['one number, as NaN', ({ velocity }) => velocity?.fill(Number.NaN, 0, 1)],
])('a GPU that gets only %s wrong is refused', async (_, spoil) => {
  const { model, samples, turn } = makeCase(resnet());
  const rows = pretendGpu(spoil).engine.load(samples);
  await expect(Promise.all([rows.train(model, turn), rows.predict(model, turn.weights)])).rejects.toThrow(
    EngineFault,
  );
});

describe('the memory budget', () => {
  const least = { maxBufferSize: 256 * MIB, maxStorageBufferBindingSize: 128 * MIB };
  const desktop = { maxBufferSize: 4096 * MIB, maxStorageBufferBindingSize: 2048 * MIB };

  test.each([1, 3, 8])('of %d workers together does not depend on their number', (workers) => {
    const total = (limits) =>
      (workers * (budgetOf(limits, workers).rows + budgetOf(limits, workers).buffers)) / MIB;
    expect([total(least), total(desktop)]).toEqual([expect.closeTo(512), expect.closeTo(1024)]);
  });

  test.each([
    [{ bytes: 0, largest: 129 * MIB }, 'a buffer of 129 MiB, and this GPU allows 128'],
    [{ bytes: 1500 * MIB, largest: 0 }, 'memory of 1500 MiB, and this GPU allows 1024'],
  ])("refuses %j within WebGPU's least limits, and not within a desktop's", (job, message) => {
    expect(() => checkFits(job, budgetOf(least, 1))).toThrow(message);
    checkFits(job, budgetOf(desktop, 8));
  });
});
