/** Scenarios that run inside a module worker, as the app's clients do. The tests judge what they return. */
import { expose } from 'comlink';
import { makeCase, relativeError } from '../../src/engines/cases.testkit';
import { createSimdEngine } from '../../src/engines/simd/engine';
import { createWebGpuEngine } from '../../src/engines/webgpu/engine';
import { count, devices, intercept, memory, shaderCode } from './gpu-spy';

let running = null;
/** One engine for most scenarios, so that each model is checked once. */
const gpu = () => (running ??= createWebGpuEngine(1));

/** A new device, whose budget is a share for so many workers. */
async function restart(workers) {
  running = null;
  devices.at(-1)?.destroy();
  await devices.at(-1)?.lost;
  return createWebGpuEngine(workers);
}

function difference(actual, expected) {
  return Math.max(...Object.keys(expected).map((part) => relativeError(actual[part], expected[part])));
}

function gently(problem) {
  if (problem.model.parameters > problem.model.trainable) problem.turn.sgd.learningRate = 0.001;
  return problem;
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

  async differenceFromSimd(...description) {
    const problem = gently(makeCase(...description));
    return difference(await results(await gpu(), problem), await results(await createSimdEngine(), problem));
  },

  async repeats(...description) {
    const problem = makeCase(...description);
    const first = await results(await gpu(), problem);
    const atomics = shaderCode.filter((code) => /atomic/i.test(code)).length;
    return { difference: difference(await results(await gpu(), problem), first), atomics };
  },

  /** Several clients' turns, asked for together and then one by one. */
  async together(architecture, clients) {
    const engine = await gpu();
    const turns = Array.from({ length: clients }, (_, seed) => {
      const { model, samples, turn } = makeCase(architecture, 'dense', 'plain', { seed });
      return () => engine.load(samples).train(model, turn);
    });
    const alone = [];
    for (const turn of turns) alone.push(await turn());
    let atOnce = [];
    const { readBacks } = await count(async () => (atOnce = await Promise.all(turns.map((turn) => turn()))));
    return {
      readBacks,
      difference: Math.max(...alone.map((trained, at) => difference(atOnce[at], trained))),
    };
  },

  /** With a budget too small to keep the rows, or the buffers of a step. */
  async crowded(workers, ...description) {
    const problem = makeCase(...description);
    const engine = await restart(workers);
    const before = memory.bytes;
    let turnsTaken = 0;
    const mend = intercept(LockManager, 'request', (proceed) => ++turnsTaken && proceed());
    const loaded = engine.load(problem.samples);
    const trained = await loaded.train(problem.model, problem.turn);
    mend();
    const expected = await (await createSimdEngine())
      .load(problem.samples)
      .train(problem.model, problem.turn);
    return { difference: difference(trained, expected), bytesKept: memory.bytes - before, turnsTaken };
  },

  /** A device that halves a convolution's weight gradient, and gets all else right. */
  async miscompile(architectures) {
    const mend = intercept(GPUDevice, 'createShaderModule', (proceed, descriptor) => {
      if (descriptor.code.includes('getX(b, xR, xC, d1)'))
        descriptor.code = descriptor.code.replace('(index, dotProd)', '(index, 0.5 * dotProd)');
      return proceed();
    });
    const engine = await restart(1);
    const outcomes = [];
    for (const architecture of architectures) {
      const { model, samples, turn } = makeCase(architecture);
      outcomes.push(await outcome(engine.load(samples).train(model, turn)));
    }
    mend();
    await restart(1);
    return outcomes;
  },

  /** The counts of successive turns on the same rows, of so many steps each. */
  async countTurns(architecture, batchSize, stepCounts) {
    const { model, samples, turn } = makeCase(architecture, 'dense', 'plain', {
      count: batchSize,
      batchSize,
    });
    await results(await gpu(), { model, samples, turn });
    const loaded = (await gpu()).load(samples);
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
    const engine = await createWebGpuEngine(1);
    const mend = SABOTAGE[name]();
    const turn = await outcome(results(engine, makeCase(architecture)));
    const start = await outcome(createWebGpuEngine(1));
    mend?.();
    return { turn, start };
  },
});
