import * as tf from '@tensorflow/tfjs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { probeAdapter } from './adapter';
import { BODIES, HEADS, makeCase, OBJECTIVES, relativeError } from './cases.testkit';
import { EngineFault } from './engine';
import { createSimdEngine } from './simd/engine';
import { createOracle } from './tfjs/cpu.testkit';
import { timePace } from './timing';
import { createWebGpuEngine } from './webgpu/engine';

const engines = { simd: await createSimdEngine(), tfjs: await createOracle() };

async function expectAgreement({ model, samples, turn }) {
  const [simd, tfjs] = [engines.simd.load(samples), engines.tfjs.load(samples)];
  const results = async (loaded) => ({
    ...(await loaded.train(model, turn)),
    ...(await loaded.predict(model, turn.weights, { features: true })),
  });
  const [actual, expected] = [await results(simd), await results(tfjs)];
  for (const part of ['weights', 'velocity', 'logits', 'features']) {
    expect(relativeError(actual[part], expected[part]), part).toBeLessThan(2e-5);
  }
  expect(tf.memory().numTensors).toBe(0);
}

describe('SIMD agrees with tfjs autograd', () => {
  for (const [name, body] of Object.entries(BODIES))
    for (const head of HEADS)
      test.each([...OBJECTIVES, 'all'])(`${name}, ${head} head, %s`, (objective) => {
        const problem = makeCase(body, head, objective, { count: 11, batchSize: 5 });
        problem.turn.epochs.push(problem.turn.epochs[0].toReversed());
        return expectAgreement(problem);
      });

  test.each(HEADS)('an empty body, %s head', (head) =>
    expectAgreement(makeCase({ input: 3, filters: [], hidden: [], classes: 2 }, head, 'all')),
  );

  test('wide layers and large batches, which cross every block of the sparse product', () => {
    const wide = {
      input: { height: 13, width: 11, channels: 1 },
      filters: [],
      hidden: [131, 70],
      classes: 101,
    };
    return expectAgreement(makeCase(wide, 'dense', 'plain', { count: 301, batchSize: 149 }));
  });

  test('colour images and many filters', () => {
    const colour = {
      input: { height: 19, width: 18, channels: 3 },
      filters: [9, 17],
      hidden: [],
      classes: 3,
    };
    return expectAgreement(makeCase(colour, 'dense', 'contrastive'));
  });

  test.each(['cosine', 'dense'])('features of length zero, %s head', (head) => {
    const problem = makeCase({ input: 3, filters: [], hidden: [5], classes: 2 }, head, 'contrastive', {
      count: 1,
    });
    problem.turn.weights.fill(0, 0, problem.model.head.scaleAt);
    return expectAgreement(problem);
  });
});

describe.each(Object.keys(engines))('the %s engine', (name) => {
  const engine = engines[name];

  test('changes nothing that it is given, and returns velocity only when given it', async () => {
    const { model, samples, turn } = makeCase(BODIES.mlp, 'frozen', 'all');
    const before = structuredClone({ model, samples, turn });
    await engine.load(samples).train(model, turn);
    expect({ model, samples, turn }).toEqual(before);
    const fromRest = await engine.load(samples).train(model, { ...turn, velocity: undefined });
    const fromZero = await engine
      .load(samples)
      .train(model, { ...turn, velocity: turn.velocity.map(() => 0) });
    expect(fromRest).toEqual({ weights: fromZero.weights });
  });

  test('leaves the weights of a client without samples as they were', async () => {
    const { model, samples, turn } = makeCase(BODIES.cnn, 'dense', 'all', { count: 0 });
    const loaded = engine.load(samples);
    expect(await loaded.train(model, turn)).toEqual({ weights: turn.weights, velocity: turn.velocity });
    expect(await loaded.predict(model, turn.weights)).toEqual({ logits: new Float32Array(0) });
  });

  test.each([
    [{ weights: new Float32Array(3) }, 'weights, but got 3'],
    [{ labels: Uint16Array.of(0, 0, 0, 0, 5) }, 'no class 5'],
    [{ epochs: [Uint32Array.of(5)] }, 'no row 5'],
    [{ sgd: { batchSize: 0 } }, 'batch size'],
  ])('refuses a turn that does not fit the model (%#)', async (change, message) => {
    const { model, samples, turn } = makeCase(BODIES.mlp);
    await expect(engine.load(samples).train(model, { ...turn, ...change })).rejects.toThrow(message);
  });
});

describe('on a simulated machine', () => {
  afterEach(() => {
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
  });

  test.each([
    ['no-webgpu', undefined],
    ['no-adapter', null],
    ['software', { info: { vendor: 'google', architecture: 'swiftshader' } }],
    ['software', { info: { isFallbackAdapter: true } }],
    ['hardware', { info: { vendor: 'apple', architecture: 'metal-3', isFallbackAdapter: false } }],
  ])('the probe finds %s', async (kind, adapter) => {
    vi.stubGlobal('navigator', adapter === undefined ? {} : { gpu: { requestAdapter: async () => adapter } });
    expect((await probeAdapter()).kind).toBe(kind);
  });

  test('WebGPU refuses to start without an adapter', async () => {
    vi.stubGlobal('navigator', { gpu: { requestAdapter: async () => null } });
    await expect(createWebGpuEngine(1)).rejects.toEqual(new EngineFault('WebGPU found no graphics adapter.'));
  });

  test.each([
    ['a quick CPU', { callMs: 0.25, stepMs: 0.5 }, 0, 0, 300],
    ['a slow CPU, from one step', { callMs: 0, stepMs: 2000 }, 0, 0, 2000],
    ['a GPU, leaving out compiling', { callMs: 3, stepMs: 2 }, 10_000, 0, 300],
    ['a GPU whose read-backs come on a 100 ms timer', { callMs: 98, stepMs: 2 }, 10_000, 100, 2000],
  ])('a timing finds the pace of %s, and is short', async (_, pace, compilingMs, tickMs, limitMs) => {
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => clock);
    const train = async (_, { epochs }) => {
      const workMs = pace.stepMs * epochs.length;
      clock += clock === 0 ? compilingMs : 0;
      clock += tickMs ? tickMs * Math.ceil(workMs / tickMs) : pace.callMs + workMs;
    };
    const engine = { load: () => ({ train, dispose() {} }) };
    const found = await timePace(engine, makeCase(BODIES.mlp).model, 32, compilingMs > 0);
    expect(found).toEqual({ callMs: expect.closeTo(pace.callMs, 1), stepMs: expect.closeTo(pace.stepMs, 1) });
    expect(clock - compilingMs).toBeLessThanOrEqual(limitMs);
  });

  test("a timing tells a GPU's own time from that of the JavaScript, which hides it for one client", async () => {
    let [clock, waiting, tally] = [0, 0, {}];
    vi.spyOn(performance, 'now').mockImplementation(() => clock);
    const train = async (_, { epochs: { length: steps } }) => {
      waiting++;
      await null;
      if (waiting === 0) return;
      clock += 3 + 0.25 * (waiting - 1) + steps * Math.max(2, 0.5 * waiting);
      tally = { scriptMs: (2 + (waiting - 1) / 8) * steps, dispatches: 1 + 20 * steps };
      waiting = 0;
    };
    const stacking = { clientsAtOnce: () => 16, takeTally: () => tally };
    const engine = { load: () => ({ train, dispose() {} }), stacking };
    expect(await timePace(engine, makeCase(BODIES.mlp).model, 32, true)).toMatchObject({
      callMs: 3,
      stepMs: 2,
      stack: {
        most: 16,
        timed: 16,
        scriptMs: 2,
        dispatches: 20,
        clientStepMs: 0.5,
        clientScriptMs: 0.125,
        turnMs: 0.25,
      },
    });
    expect(clock).toBeLessThan(2000);
  });
});
