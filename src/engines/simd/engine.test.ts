import { createHash } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { allFinite, indices } from '../../math/arrays';
import { BODIES, HEADS, makeCase, resnet } from '../cases.testkit';
import { createSimdEngine } from './engine';

const WIDE = { input: { height: 11, width: 9, channels: 1 }, filters: [], hidden: [67, 70], classes: 3 };
const everyKind = () =>
  [BODIES.mlp, BODIES.cnn, WIDE].flatMap((body) => HEADS.map((head) => makeCase(body, head, 'all')));

const resnets = () => ['dense', 'frame'].map((head) => makeCase(resnet(), head, 'all', { crops: true }));

const train = (engine, { model, samples, turn }) => engine.load(samples).train(model, turn);
const predict = (engine, { model, samples, turn }) =>
  engine.load(samples).predict(model, turn.weights, { features: true });

async function engineAndMemory() {
  const instantiate = vi.spyOn(WebAssembly, 'instantiate');
  const engine = await createSimdEngine();
  const { exports } = await instantiate.mock.results[0].value;
  instantiate.mockRestore();
  return { engine, memory: exports.memory };
}

test('a prediction fills a spare of the right length, and leaves any other alone', async () => {
  const { model, samples, turn } = makeCase(BODIES.mlp, 'dense', 'all');
  const loaded = (await createSimdEngine()).load(samples);
  const { logits } = await loaded.predict(model, turn.weights);
  const [fitting, longer] = [0, 1].map((extra) => new Float32Array(logits.length + extra).fill(Number.NaN));
  expect((await loaded.predict(model, turn.weights, { spare: fitting })).logits).toBe(fitting);
  expect(fitting).toEqual(logits);
  expect((await loaded.predict(model, turn.weights, { spare: longer })).logits).toEqual(logits);
  expect(longer.every(Number.isNaN)).toBe(true);
});

test('the bits never change, since recorded results and shared links depend on them', async () => {
  const engine = await createSimdEngine();
  const digest = async (problems) => {
    const hash = createHash('sha256');
    for (const problem of problems) hash.update((await train(engine, problem)).weights);
    return hash.digest('hex').slice(0, 16);
  };
  expect(await digest(everyKind())).toMatchInlineSnapshot(`"da0db9374f347937"`);
  expect(await digest(resnets())).toMatchInlineSnapshot(`"deb3d83f4909d466"`);
});

test('results do not depend on what earlier calls left in memory', async () => {
  const { engine, memory } = await engineAndMemory();
  const staticData = 4096;
  for (const problem of [...everyKind(), ...resnets()]) {
    for (const call of [train, predict]) {
      const expected = await call(await createSimdEngine(), problem);
      await call(engine, problem);
      new Float32Array(memory.buffer, staticData).fill(Number.NaN);
      expect(await call(engine, problem)).toEqual(expected);
    }
  }
});

test('memory stays flat over many loads of alternating models', async () => {
  const { engine, memory } = await engineAndMemory();
  const problems = [...everyKind(), ...resnets()];
  const sizes = new Set();
  for (let cycle = 0; cycle < 30; cycle++) {
    for (const problem of problems) await train(engine, problem).then(() => predict(engine, problem));
    sizes.add(memory.buffer.byteLength);
  }
  expect(sizes.size).toBe(1);
});

test('an idle velocity reaches zero without becoming denormal', async () => {
  const problem = makeCase(BODIES.mlp);
  problem.samples.values.fill(0);
  problem.turn.sgd.weightDecay = 0;
  problem.turn.epochs = indices(500).map(() => problem.turn.epochs[0]);
  const { velocity } = await train(await createSimdEngine(), problem);
  expect(new Set(velocity.subarray(0, problem.model.body[0].biasAt))).toEqual(new Set([0]));
});

test('terms with μ = 0 change no bit', async () => {
  const engine = await createSimdEngine();
  const problem = makeCase(BODIES.mlp);
  const objective = {
    proximalMu: 0,
    contrastive: { mu: 0, temperature: 0.5, previous: problem.turn.velocity },
  };
  const withTerms = { ...problem, turn: { ...problem.turn, objective } };
  expect(await train(engine, withTerms)).toEqual(await train(engine, problem));
});

describe.each(Object.keys(BODIES))('divergence shows in the weights of the %s', (name) => {
  test.each(HEADS)('from a single NaN among the inputs, %s head', async (head) => {
    const problem = makeCase(BODIES[name], head);
    // In an image, only the last position of the first pooling window reaches this pixel.
    const at = name === 'cnn' ? 5 * BODIES.cnn.input.width + 5 : 0;
    problem.samples.values = Float32Array.from(problem.samples.values).with(at, Number.NaN);
    expect((await train(await createSimdEngine(), problem)).weights.at(-1)).toBeNaN();
  });

  test('from a learning rate that is far too high', async () => {
    const problem = makeCase(BODIES[name]);
    problem.turn.sgd.learningRate = 1e6;
    problem.turn.epochs = indices(10).map(() => problem.turn.epochs[0]);
    expect(allFinite((await train(await createSimdEngine(), problem)).weights)).toBe(false);
  });
});
