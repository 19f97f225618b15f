/** Both engines in real module workers of a production build, under a strict content security policy. */
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import sirv from 'sirv';
import { build } from 'vite';
import { BODIES, makeCase } from '../src/engines/cases.testkit';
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
  const setHeaders = (response) => response.setHeader('Content-Security-Policy', POLICY);
  server = createServer(sirv(outDir, { setHeaders }));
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
  for (const body of Object.values(BODIES)) {
    const { model, samples, turn } = makeCase(body, 'cosine', 'all');
    const { weights } = await (await createSimdEngine()).load(samples).train(model, turn);
    expect(await call('engines', 'simdWeights', body, 'cosine', 'all')).toEqual([...weights]);
  }
});

test.describe('WebGPU ends where SIMD does', () => {
  const colour = { input: { height: 8, width: 7, channels: 3 }, filters: [4], hidden: [], classes: 3 };
  for (const [name, body, head, objective] of [
    ['mlp', BODIES.mlp, 'dense', 'plain'],
    ['mlp', BODIES.mlp, 'dense', 'proximal'],
    ['mlp', BODIES.mlp, 'dense', 'contrastive'],
    ['mlp', BODIES.mlp, 'cosine', 'offsets'],
    ['mlp', BODIES.mlp, 'frozen', 'plain'],
    ['cnn', BODIES.cnn, 'dense', 'plain'],
    ['cnn', BODIES.cnn, 'cosine', 'all'],
    ['colour cnn', colour, 'frozen', 'all'],
  ]) {
    test(`${name}, ${head} head, ${objective}`, async () => {
      expect(await call('engines', 'differenceFromSimd', false, body, head, objective)).toBeLessThan(
        TOLERANCE,
      );
    });
  }

  // At these sizes tfjs picks other shaders for its products.
  const image = { height: 28, width: 28, channels: 1 };
  for (const [name, body] of Object.entries({
    mlp: { input: image, filters: [], hidden: [128], classes: 10 },
    cnn: { input: image, filters: [8, 16], hidden: [64], classes: 10 },
  })) {
    test(`a full-size ${name}`, async () => {
      const size = { count: 33, batchSize: 32 };
      expect(await call('engines', 'differenceFromSimd', false, body, 'dense', 'plain', size)).toBeLessThan(
        TOLERANCE,
      );
    });
  }

  test('with CPU forwarding, and more rows than are predicted at once', async () => {
    const size = { count: 259, batchSize: 130 };
    expect(await call('engines', 'differenceFromSimd', true, BODIES.mlp, 'dense', 'all', size)).toBeLessThan(
      TOLERANCE,
    );
  });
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

for (const [name, turn, start] of [
  ['computes nothing', /no fault/, /^EngineFault: The GPU gave a wrong answer/],
  ['refuses a command', /^EngineFault: The GPU stopped working/, /^EngineFault/],
  ['is lost before a turn', /^EngineFault/, /no fault/],
  [
    'is lost during a read-back that never ends',
    /^EngineFault: The connection to the GPU was lost/,
    /^EngineFault/,
  ],
  ['is refused', /^EngineFault/, /^EngineFault: WebGPU could not start/],
]) {
  test(`a fault is reported when the device ${name}`, async () => {
    const tiny = { input: 2, filters: [], hidden: [2], classes: 2 };
    const expected = { turn: expect.stringMatching(turn), start: expect.stringMatching(start) };
    expect(await call('engines', 'sabotage', name, tiny)).toEqual(expected);
  });
}
