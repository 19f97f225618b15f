/** Both engines in real module workers of a production build, under a strict content security policy. */
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import { build } from 'vite';
import { serveFiles } from '../src/cli/serve-files';
import { BODIES, makeCase, resnet } from '../src/engines/cases.testkit';
import { createSimdEngine } from '../src/engines/simd/engine';

const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src data:";
const THREE_LAYERS = { input: 2, filters: [], hidden: [32, 32], classes: 4 };
const TOLERANCE = 1e-4;

let outDir: string;
let server: ReturnType<typeof createServer>;
let page: import('@playwright/test').Page;

// One page for all, because compiling shaders on a software adapter is slow.
test.beforeAll(async ({ browser }) => {
  outDir = mkdtempSync(join(tmpdir(), 'fedrela-engines-'));
  const root = fileURLToPath(new URL('engines', import.meta.url));
  await build({ root, configFile: false, logLevel: 'error', worker: { format: 'es' }, build: { outDir } });
  const files = serveFiles(outDir);
  server = createServer((request, response) =>
    files(request, response.setHeader('Content-Security-Policy', POLICY)),
  );
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
});

test.afterAll(async () => {
  await page?.close();
  server?.close();
  rmSync(outDir, { recursive: true, force: true });
});

function call(worker, method, ...args) {
  return page.evaluate(
    ([worker, method, args]) => globalThis.workers[worker][method](...args),
    [worker, method, args],
  );
}

test('SIMD gives the same bits in Chromium as in Node', async () => {
  for (const body of [...Object.values(BODIES), resnet()]) {
    const { model, samples, turn } = makeCase(body, 'cosine', 'all');
    const { weights } = await (await createSimdEngine()).load(samples).train(model, turn);
    expect(await call('engines', 'simdWeights', body, 'cosine', 'all')).toEqual([...weights]);
  }
});

// The engine's own check of each network also predicts more rows than one batch holds.
test.describe('WebGPU ends where SIMD does', () => {
  const cropped = { count: 9, batchSize: 5, crops: true };
  for (const [name, ...problem] of [
    ['mlp', BODIES.mlp, 'dense', 'shift'],
    ['mlp', BODIES.mlp, 'cosine', 'all'],
    ['cnn', BODIES.cnn, 'frozen', 'all'],
    ['resnet', resnet({ width: 2 }), 'frame', 'plain', cropped],
  ]) {
    test(`${name}, ${problem[1]} head, ${problem[2]}`, async () => {
      expect(await call('engines', 'differenceFromSimd', ...problem)).toBeLessThan(TOLERANCE);
    });
  }
});

test("CIFAR's MLP, whose products are long enough for tfjs's own to use atomics, gives the same bits twice", async () => {
  const body = { input: { height: 32, width: 32, channels: 3 }, filters: [], hidden: [32], classes: 10 };
  const problem = [body, 'dense', 'plain', { count: 32, batchSize: 32 }];
  expect(await call('engines', 'repeats', ...problem)).toEqual({ difference: 0, atomics: 0 });
  expect(await call('engines', 'differenceFromSimd', ...problem)).toBeLessThan(TOLERANCE);
});

test.describe('in a stack, unequal clients get the bits that they get alone, for one read-back', () => {
  for (const [name, ...problem] of [
    ['mlp', BODIES.mlp, 'cosine', 'all', [4, 0, 11, 1, 6, 8]],
    ['cnn', BODIES.cnn, 'frozen', 'all', [4, 7, 1, 5]],
    ['resnet', resnet({ width: 2 }), 'frame', 'plain', [4, 9], { batchSize: 5, crops: true }],
  ]) {
    test(name, async () => {
      const { fromSimd, ...rest } = await call('engines', 'together', ...problem);
      expect(rest).toEqual({ readBacks: 1, fromAlone: 0 });
      expect(fromSimd).toBeLessThan(TOLERANCE);
    });
  }
});

test('a stack too large for one axis of a dispatch gets the same bits', async () => {
  const { folds, difference } = await call(
    'engines',
    'folded',
    6,
    BODIES.mlp,
    'dense',
    'plain',
    Array(7).fill(3),
  );
  expect(folds).toBeGreaterThan(10);
  expect(difference).toBe(0);
});

test('a round of 32 clients takes the dispatches of a round of 4', async () => {
  for (const body of [BODIES.mlp, BODIES.cnn]) {
    const few = await call('engines', 'countRound', body, 4);
    expect(await call('engines', 'countRound', body, 32)).toEqual({ ...few, readBacks: 1 });
  }
});

test("a filter gradient's sum over a whole batch is shared among workgroups", async () => {
  const { seen, dispatches, longestLoop } = await call('engines', 'tallyStep', BODIES.cnn, 32);
  expect(dispatches).toBe(seen);
  // The first layer has 13 × 12 pixels an image.
  expect(longestLoop).toEqual({ terms: 256, workgroups: Math.ceil((32 * 13 * 12) / 256) });
});

test('WebGPU uploads rows and compiles shaders once, reads back once a turn, and leaks nothing', async () => {
  const turns = await call('engines', 'countTurns', THREE_LAYERS, 32, [1, 4, 2]);
  expect(turns.map((turn) => turn.dataUploads)).toEqual([1, 0, 0]);
  expect(turns.slice(1).map((turn) => turn.shaders)).toEqual([0, 0]);
  for (const turn of turns) {
    expect(turn).toMatchObject({ readBacks: 1, blockingReadBacks: 0, numTensors: 0, numBytesInGPU: 0 });
  }
});

test('a WebGPU step takes at most a third of the dispatches of fit', async () => {
  const [one, two] = await call('engines', 'countTurns', THREE_LAYERS, 32, [1, 2]);
  const fit = await call('fit', 'countStep', THREE_LAYERS, 32);
  expect(two.dispatches - one.dispatches).toBe(20);
  expect(3 * (two.dispatches - one.dispatches)).toBeLessThanOrEqual(fit.dispatches);
});

test('past its share of the GPU, a worker sends rows by the batch, waits its turn, and keeps nothing', async () => {
  const size = { count: 40, batchSize: 20 };
  const { difference, ...counts } = await call('engines', 'crowded', 1e6, BODIES.mlp, 'dense', 'plain', size);
  expect(difference).toBeLessThan(TOLERANCE);
  // The check's two clients take one turn.
  expect(counts).toEqual({ bytesKept: 0, turnsTaken: 2 });
});

test('short of memory, a worker takes fewer clients at once, and stays within its share', async () => {
  const body = { input: 40, filters: [], hidden: [60], classes: 3 };
  const counts = [9, 1, 12, 3, 3, 7, 2, 5, 3, 15, 4, 6, 1, 8];
  const workers = await call('engines', 'workersFor', 1e6);
  const found = await call('engines', 'cramped', workers, body, 'dense', 'plain', counts);
  expect(found.atOnce).toBe(4);
  expect(found.shareOfBudget).toBeLessThanOrEqual(1);
  expect(found.difference).toBeLessThan(TOLERANCE);
});

test('a wrong shader stops the network that uses it, and no other', async () => {
  expect(await call('engines', 'miscompile', [BODIES.mlp, BODIES.cnn])).toEqual([
    'no fault',
    expect.stringMatching(/^EngineFault: The GPU gave a wrong answer/),
  ]);
});

for (const [name, turn, start] of [
  ['computes nothing', /^EngineFault: The GPU gave a wrong answer/, /no fault/],
  ['refuses a command', /^EngineFault: The GPU stopped working/, /no fault/],
  ['is lost before a turn', /^EngineFault/, /no fault/],
  [
    'is lost during a read-back that never ends',
    /^EngineFault: The connection to the GPU was lost/,
    /no fault/,
  ],
  ['is refused', /^EngineFault/, /^EngineFault: WebGPU could not start/],
]) {
  test(`a fault is reported when the device ${name}`, async () => {
    const tiny = { input: 2, filters: [], hidden: [2], classes: 2 };
    const expected = { turn: expect.stringMatching(turn), start: expect.stringMatching(start) };
    expect(await call('engines', 'sabotage', name, tiny)).toEqual(expected);
  });
}
