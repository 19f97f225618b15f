import { expect, test, vi } from 'vitest';
import { datasetLoader, withLab } from '../cli/node-lab';
import { WORKER_SCRIPT } from '../cli/package-files';
import { threadSpawner } from '../cli/threads';
import { Lab } from '../experiment/lab';
import { experimentOf, finalWeights, SMALL } from '../experiment/lab.testkit';
import { WorkerPool } from './pool';

test.each(['moon', 'fedetf', 'climb'])(
  '%s ends with the same bits when workers are killed in mid-round',
  async (name) => {
    const choices = { ...SMALL, 'algorithm.name': name };
    const undisturbed = await withLab({ workers: 2 }, (lab) => finalWeights(lab, choices, 10));

    const replacements = [];
    const spawn = (onDeath) => {
      const handle = threadSpawner(WORKER_SCRIPT)(onDeath);
      const send = handle.endpoint.postMessage.bind(handle.endpoint);
      let turns = 0;
      handle.endpoint.postMessage = (message, transfers) => {
        if (message.path[0] === 'train' && ++turns === 5) handle.terminate();
        else send(message, transfers);
      };
      return handle;
    };
    const pool = new WorkerPool(2, spawn, (cause) => replacements.push(cause));
    expect(
      await finalWeights(new Lab(pool, datasetLoader()), choices, 10).finally(() => pool.close()),
    ).toEqual(undisturbed);
    expect(replacements.length).toBeGreaterThanOrEqual(4);
  },
);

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
    pool.call(0, { run: () => new Promise(() => {}), needs: [], patience: 1000 }).catch(() => {});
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
