import { expect, test, vi } from 'vitest';
import { datasetLoader, withLab } from '../cli/node-lab';
import { WORKER_SCRIPT } from '../cli/package-files';
import { threadSpawner } from '../cli/threads';
import { Lab } from '../experiment/training/lab';
import { experimentOf, finalWeights, SMALL } from '../experiment/training/lab.testkit';
import { WorkerPool } from './pool';
import { tappedSpawner } from './pool.testkit';

test.each(['moon', 'fedetf', 'climb'])(
  '%s ends with the same bits when workers are killed in mid-round',
  async (name) => {
    const choices = { ...SMALL, 'algorithm.name': name };
    const undisturbed = await withLab({ workers: 2 }, (lab) => finalWeights(lab, choices, 10));

    const replacements = [];
    const spawn = tappedSpawner((terminate) => {
      let turns = 0;
      return {
        onCall(method) {
          if (method !== 'train' || ++turns !== 5) return;
          terminate();
          return 'drop';
        },
      };
    });
    const pool = new WorkerPool(2, spawn, (cause) => replacements.push(cause));
    expect(
      await finalWeights(new Lab(pool, datasetLoader()), choices, 10).finally(() => pool.close()),
    ).toEqual(undisturbed);
    expect(replacements.length).toBeGreaterThanOrEqual(4);
  },
);

test.each([
  ['classifyTest', (answer) => answer.map(() => new Uint16Array()), /0 predictions in place of 4000/],
  ['classifyTest', () => [], /0 tests in place of 1/],
  ['train', () => undefined, /no rounds in place of 1/],
  ['train', ([turns]) => [turns.slice(1)], /4 turns in place of 5/],
  [
    'train',
    ([turns]) => [turns.map(({ update }) => ({ update: { ...update, weights: update.weights.slice(1) } }))],
    /387 weights in place of 388/,
  ],
])('an answer to %s of the wrong shape is refused', async (call, spoil, refusal) => {
  const onAnswer = (method, answer) => (method === call ? spoil(answer) : answer);
  const pool = new WorkerPool(
    1,
    tappedSpawner(() => ({ onAnswer })),
  );
  const experiment = experimentOf({ ...SMALL, 'clients.alpha': 100 });
  const { baseline } = await new Lab(pool, datasetLoader()).prepare(experiment, 'simd');
  await expect(baseline.run(1).finally(() => pool.close())).rejects.toThrow(refusal);
});

test('a worker that never starts ends in an error, not in a loop', async () => {
  const pool = new WorkerPool(1, threadSpawner(new URL('missing.js', WORKER_SCRIPT)));
  const prepared = new Lab(pool, datasetLoader()).prepare(experimentOf(SMALL), 'simd');
  await expect(prepared.finally(() => pool.close())).rejects.toThrow(/failed 4 times in a row.*missing\.js/s);
});

test('a worker is not blamed for the time that the machine slept', async () => {
  vi.useFakeTimers();
  const replaced = vi.fn();
  const silent = () => ({ endpoint: { postMessage() {}, addEventListener() {} }, terminate() {} });
  const pool = new WorkerPool(1, silent, replaced);
  try {
    pool.call(0, { run: () => new Promise(() => {}), needs: [], timeoutMs: 1000 }).catch(() => {});
    vi.setSystemTime(Date.now() + 3_600_000);
    await vi.advanceTimersByTimeAsync(1000);
    expect(replaced).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1000);
    expect(replaced).toHaveBeenCalledExactlyOnceWith('it stopped answering');
  } finally {
    pool.close();
    vi.useRealTimers();
  }
});

test('a failure on the GPU is blamed on it only if the CPU then does the same work', async () => {
  const experiment = experimentOf(SMALL);
  const pool = new WorkerPool(1, threadSpawner(WORKER_SCRIPT));
  const onEngineFault = vi.fn();
  try {
    // Threads have no WebGPU, so every call on it fails.
    const { deployment, baseline } = await new Lab(pool, datasetLoader(), { onEngineFault }).prepare(
      experiment,
      'webgpu',
    );
    const ourMistake = () => Promise.reject(new TypeError('our mistake'));
    await expect(deployment.call(0, ourMistake, { samples: 1 })).rejects.toThrow('our mistake');
    expect([deployment.engine, onEngineFault.mock.calls]).toEqual(['webgpu', []]);
    expect(await baseline.weightsAt(12)).toEqual(await finalWeights(new Lab(pool, datasetLoader()), SMALL));
    expect(deployment.engine).toBe('simd');
    expect(onEngineFault).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/not available/));
  } finally {
    pool.close();
  }
});
