import { describe, expect, test, vi } from 'vitest';
import { ModelBuilder } from '../../engines/model';
import { cifarResNet, WORKLOADS } from '../../engines/workloads';
import { Deployment } from '../../federation/deployment';
import { judgeEngines } from './engine-verdict';
import { forecastSeconds, roundMs } from './forecast';

/** Clients of the given sizes on a pool that only answers timings. */
function deploy(architecture, sizes, workers, pace?) {
  const placement = {
    dataset: { test: { count: 960 } },
    clientRows: sizes.map((size) => new Uint32Array(size)),
  };
  const plan = {
    model: new ModelBuilder(architecture).withDenseHead(),
    seed: 0,
    epochs: 1,
    sgd: { batchSize: 32 },
  };
  return new Deployment({ size: workers, call: vi.fn(async () => pace) }, placement, plan, 'simd');
}

const RESNET = cifarResNet(10, 8);
/** 80 steps a round. */
const EIGHT_CLIENTS = Array(8).fill(320);
const perStep = (stepMs, callMs = 0) => ({ stepMs, callMs });

function probesOf(cpu, gpu, kind = 'hardware') {
  return {
    adapter: vi.fn(async () => ({ kind, description: 'a test GPU' })),
    cpu: vi.fn(async () => cpu),
    gpu: vi.fn(async () => gpu),
  };
}

describe('auto', () => {
  test.each([
    ['takes a GPU that beats one core', 1, perStep(10), 'webgpu'],
    ['keeps eight cores that together beat the same GPU', 8, perStep(10), 'simd'],
    ['keeps the CPU on a tie', 1, perStep(50), 'simd'],
    ['keeps the CPU without a clear margin', 1, perStep(40), 'simd'],
    ["counts one wait for a worker's clients, not one for each", 1, perStep(10, 1000), 'webgpu'],
    ['counts that wait', 8, perStep(1, 400), 'simd'],
  ])('%s', async (_, workers, gpu, engine) => {
    const verdict = await judgeEngines(deploy(RESNET, EIGHT_CLIENTS, workers), 1, probesOf(perStep(50), gpu));
    expect(verdict).toMatchObject({ engine, timedOn: 'a test GPU' });
  });

  test.each([
    ['a 2-D scene', WORKLOADS.smallMlp.architecture, 'hardware', 50, []],
    ['a software adapter', RESNET, 'software', 50, ['adapter']],
    ['a round that the CPU trains in a blink', RESNET, 'hardware', 1, ['adapter', 'cpu']],
  ])('does not try the GPU for %s', async (_, architecture, kind, stepMs, tried) => {
    const probes = probesOf(perStep(stepMs), perStep(0), kind);
    const verdict = await judgeEngines(deploy(architecture, EIGHT_CLIENTS, 1), 1, probes);
    expect(verdict).toEqual({ engine: 'simd', why: expect.not.stringMatching(/fail|error|not\b/) });
    expect(Object.keys(probes).filter((name) => probes[name].mock.calls.length > 0)).toEqual(tried);
  });

  test('stays on the CPU if the timing fails, and has nothing to remember', async () => {
    const probes = { ...probesOf(perStep(50)), gpu: () => Promise.reject(new Error('It was lost.')) };
    const verdict = await judgeEngines(deploy(RESNET, EIGHT_CLIENTS, 1), 1, probes);
    expect(verdict).toEqual({ engine: 'simd', why: expect.stringMatching(/It was lost$/) });
  });
});

test("a round on the CPU lasts as long as its busiest worker's turns", () => {
  expect(roundMs(deploy(RESNET, [3200, 320, 0, 320], 2), 1, 'simd', perStep(50, 7))).toBe(100 * 50 + 7);
});

describe('a round on the GPU', () => {
  const gpu = (stack, stepMs = 8) => ({
    callMs: 3,
    stepMs,
    stack: { most: 1, scriptMs: 8, clientStepMs: 0.5, turnMs: 0, ...stack },
  });

  test.each([
    ["overlaps the workers' JavaScript", EIGHT_CLIENTS, 4, gpu(), 20 * 8 + 3],
    ["adds up the workers' time on the GPU", EIGHT_CLIENTS, 4, gpu({ clientStepMs: 5 }), 80 * 5 + 3],
    [
      'pays for the JavaScript of a stack once',
      EIGHT_CLIENTS,
      1,
      gpu({ most: 8, clientScriptMs: 0.25, turnMs: 2 }),
      10 * (8 + 7 * 0.25) + 3 + 7 * 2,
    ],
    ['takes fewer clients at once where memory is short', EIGHT_CLIENTS, 1, gpu({ most: 3 }), 30 * 8 + 3],
    ['makes no stack quicker than one client was', EIGHT_CLIENTS, 4, gpu({ most: 8 }, 20), 40 * 20 + 3],
    // All four for 2 steps, the last with one of them masked; then one alone for 8.
    [
      'counts the masked clients',
      [320, 64, 64, 32],
      1,
      gpu({ most: 8, clientStepMs: 9 }),
      (4 * 2 + 8) * 9 + 3,
    ],
  ])('%s', (_, sizes, workers, pace, expected) => {
    expect(roundMs(deploy(RESNET, sizes, workers), 1, 'webgpu', pace)).toBe(expected);
  });

  test('is no shorter for half of the clients, if the script is what takes the time', () => {
    expect(roundMs(deploy(RESNET, EIGHT_CLIENTS, 1), 0.5, 'webgpu', gpu({ most: 8 }))).toBe(10 * 8 + 3);
    expect(roundMs(deploy(RESNET, EIGHT_CLIENTS, 1), 0.5, 'simd', perStep(8))).toBe(40 * 8);
  });
});

test('a forecast covers training and testing, and times the model once', async () => {
  const deployment = deploy(RESNET, EIGHT_CLIENTS, 2, perStep(50));
  const experiment = { clients: { participation: 1 } };
  // A round is 40 steps a worker, and a test 15 batches a worker at a third of a step each.
  expect(await forecastSeconds(deployment, experiment, 10)).toBe(10 * 2 + 2 * 0.25);
  expect(await forecastSeconds(deployment, experiment, 10, { testsEveryRound: true })).toBe(10 * 2.25);
  expect(deployment.pool.call).toHaveBeenCalledOnce();
  expect(await forecastSeconds(deploy(RESNET, [32], 2), experiment, 10)).toBeUndefined();
});
