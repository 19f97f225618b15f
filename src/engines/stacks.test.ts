import * as tf from '@tensorflow/tfjs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sum } from '../math/arrays';
import { BODIES, makeClients, relativeError, resnet } from './cases.testkit';
import { createSimdEngine } from './simd/engine';
import { stacksOf, stagesOf } from './stacks';
import { createOracle } from './tfjs/cpu.testkit';

const simd = await createSimdEngine();
const trainAll = (engine, clients) =>
  Promise.all(clients.map(({ model, samples, turn }) => engine.load(samples).train(model, turn)));

/** Trains them together, checks each against SIMD's one by one, and gives the size of the stack at every step. */
async function stackSizes(clients, options = {}) {
  const sizes = [];
  const engine = await createOracle({ ...options, onStep: ({ samples }) => sizes.push(samples.length) });
  const [actual, expected] = [await trainAll(engine, clients), await trainAll(simd, clients)];
  for (const [client, trained] of expected.entries()) {
    expect(Object.keys(actual[client])).toEqual(Object.keys(trained));
    for (const part of Object.keys(trained))
      expect(relativeError(actual[client][part], trained[part]), `${part} of ${client}`).toBeLessThan(1e-4);
  }
  expect(tf.memory().numTensors).toBe(0);
  return sizes;
}

test('a plan gives every client all its steps, and wastes less than half of the work', () => {
  const lengths = fc.array(fc.nat(40), { maxLength: 30 });
  fc.assert(
    fc.property(lengths, fc.integer({ min: 1, max: 12 }), (counts, most) => {
      const clients = counts.map((steps) => ({ steps, taken: [] }));
      for (const stack of stacksOf(clients, most)) {
        expect(stack.length).toBeLessThanOrEqual(most);
        let work = 0;
        for (const { clients: size, from, to } of stagesOf(stack))
          for (let step = from; step < to; step++, work += size)
            for (const client of stack.slice(0, size)) if (step < client.steps) client.taken.push(step);
        expect(work).toBeLessThan(2 * sum(stack.map(({ steps }) => steps)));
      }
      for (const { steps, taken } of clients) expect(taken).toEqual([...Array(steps).keys()]);
    }),
    { seed: 1 },
  );
});

describe('clients of unequal size end together where they end one by one', () => {
  // With batches of 3: they take 2, 0, 4, 1, 2 and 3 steps, so one is masked before the stack first shrinks.
  const COUNTS = [4, 0, 11, 1, 6, 8];
  test.each([
    ['mlp', 'dense', 'plain'],
    ['mlp', 'dense', 'shift'],
    ['mlp', 'cosine', 'all'],
    ['mlp', 'frozen', 'all'],
    ['mlp', 'frame', 'contrastive'],
    ['cnn', 'dense', 'all'],
    ['cnn', 'frame', 'proximal'],
  ])('%s, %s head, %s', async (body, head, objective) => {
    const clients = makeClients(BODIES[body], head, objective, COUNTS, { crops: body === 'cnn' });
    expect(await stackSizes(clients)).toEqual([5, 5, 2, 1]);
  });

  test('a ResNet, whose statistics leave out the spare slots', async () => {
    const clients = makeClients(resnet({ width: 2 }), 'dense', 'plain', [3, 8], { batchSize: 4 });
    expect(await stackSizes(clients)).toEqual([2, 1]);
  });

  test('epochs of their own lengths, with rows drawn more than once, and no velocity', async () => {
    const clients = makeClients(BODIES.mlp, 'dense', 'plain', [4, 2]);
    for (const { turn } of clients) {
      turn.epochs.push(Uint32Array.of(1, 1, 0, 1), new Uint32Array());
      turn.velocity = undefined;
    }
    expect(await stackSizes(clients)).toEqual([2, 2, 2, 1]);
  });
});

test("clients with other terms, such as MOON's in their first turn, get a stack of their own", async () => {
  const clients = makeClients(BODIES.mlp, 'dense', 'contrastive', [3, 3, 3, 3, 3, 3]);
  clients[1].turn.objective = clients[4].turn.objective = {};
  clients[5].turn.sgd.learningRate = 0.2;
  expect(await stackSizes(clients)).toEqual([3, 2, 1]);
});

test('where memory is short, fewer clients are taken at once', async () => {
  const [room, bytes] = [50_000, []];
  const clients = makeClients(BODIES.mlp, 'dense', 'plain', [3, 6, 3, 6, 3]);
  expect(await stackSizes(clients, { room, onJob: (job) => bytes.push(job.bytes) })).toEqual([2, 2, 2, 1]);
  expect(Math.max(...bytes)).toBeLessThan(room);
});

test("one client's divergence does not reach the others in its stack", async () => {
  const clients = makeClients(BODIES.mlp, 'frame', 'plain', [5, 6, 2]);
  clients[1].turn.weights.fill(Number.NaN);
  const trained = await trainAll(await createOracle(), clients);
  expect(trained.map(({ weights }) => weights.some(Number.isNaN))).toEqual([false, true, false]);
});

test("several clients' rows are predicted in one job, and each gets its own", async () => {
  let jobs = 0;
  // So little room that a batch has 16 rows, and crosses from one client to the next.
  const engine = await createOracle({ room: 1000, onJob: () => jobs++ });
  const clients = makeClients(BODIES.mlp, 'cosine', 'plain', [21, 0, 5, 14]);
  const [{ model, turn }] = clients;
  const predictAll = (chosen) =>
    Promise.all(
      clients.map(({ samples }) => chosen.load(samples).predict(model, turn.weights, { features: true })),
    );
  const [actual, expected] = [await predictAll(engine), await predictAll(simd)];
  for (const [client, { logits, features }] of expected.entries()) {
    expect(relativeError(actual[client].logits, logits)).toBeLessThan(2e-5);
    expect(relativeError(actual[client].features, features)).toBeLessThan(2e-5);
  }
  expect(jobs).toBe(1);
});
