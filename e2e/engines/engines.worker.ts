/** Scenarios that run inside a module worker, as the app's clients do. The tests judge what they return. */
import { expose } from 'comlink';
import { makeCase, relativeError } from '../../src/engines/cases.testkit';
import { createSimdEngine } from '../../src/engines/simd/engine';
import { count, devices, intercept } from './gpu-spy';

async function startGpu(cpuForwarding = false) {
  const { createTfjsEngine } = await import('../../src/engines/tfjs/engine');
  return createTfjsEngine('webgpu', { cpuForwarding });
}

async function results(engine, { model, samples, turn }) {
  const loaded = engine.load(samples);
  const trained = await loaded.train(model, turn);
  const prediction = await loaded.predict(model, turn.weights, { features: true });
  loaded.dispose();
  return { ...trained, ...prediction };
}

const outcome = (promise) => promise.then(() => 'no fault', String);
const never = () => new Promise(() => {});

/** Each breaks the device in its own way, and returns how to mend it. */
const SABOTAGE = {
  'is lost before a turn': () => devices.at(-1).destroy(),
  'is lost during a read-back that never ends': () =>
    intercept(GPUBuffer, 'mapAsync', () => {
      devices.at(-1).destroy();
      return never();
    }),
  'refuses a command': () => intercept(GPUComputePassEncoder, 'setBindGroup', () => {}),
  'computes nothing': () => intercept(GPUComputePassEncoder, 'dispatchWorkgroups', () => {}),
  'is refused': () => {
    devices.at(-1).destroy();
    return intercept(GPUAdapter, 'requestDevice', () => Promise.reject(new Error('No device.')));
  },
};

expose({
  async simdWeights(...problem) {
    return [...(await results(await createSimdEngine(), makeCase(...problem))).weights];
  },

  async differenceFromSimd(cpuForwarding, ...problem) {
    const actual = await results(await startGpu(cpuForwarding), makeCase(...problem));
    const expected = await results(await createSimdEngine(), makeCase(...problem));
    return Math.max(...Object.keys(expected).map((part) => relativeError(actual[part], expected[part])));
  },

  /** The counts of successive turns on the same rows, of so many steps each. */
  async countTurns(architecture, batchSize, stepCounts) {
    const { model, samples, turn } = makeCase(architecture, 'dense', 'plain', {
      count: batchSize,
      batchSize,
    });
    const loaded = (await startGpu()).load(samples);
    const turns = [];
    for (const steps of stepCounts) {
      const epochs = Array(steps).fill(turn.epochs[0]);
      const counts = await count(() => loaded.train(model, { ...turn, epochs }));
      const { numTensors, numBytesInGPU } = globalThis._tfengine.memory();
      const dataUploads = counts.uploads.filter((size) => size === samples.values.byteLength).length;
      turns.push({ ...counts, dataUploads, numTensors, numBytesInGPU });
    }
    loaded.dispose();
    return turns;
  },

  async sabotage(name, architecture) {
    const engine = await startGpu();
    const mend = SABOTAGE[name]();
    const turn = await outcome(results(engine, makeCase(architecture)));
    const start = await outcome(startGpu());
    mend?.();
    return { turn, start };
  },
});
