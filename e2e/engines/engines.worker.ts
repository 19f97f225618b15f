/** Scenarios that run inside a module worker, as the app's clients do. The tests judge what they return. */
import { expose } from 'comlink';
import { makeCase, makeClients, relativeError } from '../../src/engines/cases.testkit';
import { createSimdEngine } from '../../src/engines/simd/engine';
import { budgetOf } from '../../src/engines/webgpu/budget';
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

function trainAll(engine, clients) {
  return Promise.all(
    clients.map(({ model, samples, turn }) => {
      const loaded = engine.load(samples);
      return loaded.train(model, turn).finally(() => loaded.dispose());
    }),
  );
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

  /** Clients of so many rows each: how far their stack ends from the same engine's one by one, and from SIMD's. */
  async together(...description) {
    const [engine, clients] = [await gpu(), makeClients(...description)];
    const alone = [];
    for (const client of clients) alone.push(...(await trainAll(engine, [client])));
    let stacked = [];
    const { readBacks } = await count(async () => (stacked = await trainAll(engine, clients)));
    const from = (others) => Math.max(...others.map((trained, at) => difference(stacked[at], trained)));
    return {
      readBacks,
      fromAlone: from(alone),
      fromSimd: from(await trainAll(await createSimdEngine(), clients)),
    };
  },

  /** A round of equal clients, after one that has had the network checked. */
  async countRound(architecture, clients) {
    const round = makeClients(architecture, 'dense', 'plain', Array(clients).fill(6));
    await trainAll(await gpu(), round.slice(0, 1));
    const { dispatches, readBacks } = await count(async () => trainAll(await gpu(), round));
    return { dispatches, readBacks };
  },

  /** The engine's own tally of one step, beside the dispatches that reached the API. */
  async tallyStep(architecture, batchSize) {
    const engine = await gpu();
    const clients = makeClients(architecture, 'dense', 'plain', [batchSize], { batchSize });
    await trainAll(engine, clients);
    engine.stacking.takeTally();
    const { dispatches } = await count(() => trainAll(engine, clients));
    return { seen: dispatches, ...engine.stacking.takeTally() };
  },

  /** With room for only a few of the clients at once. The peak counts every buffer that the device was asked for. */
  async cramped(workers, ...description) {
    const clients = makeClients(...description);
    const engine = await restart(workers);
    const before = memory.bytes;
    await trainAll(engine, clients.slice(0, 1));
    memory.peak = 0;
    const trained = await trainAll(engine, clients);
    const expected = await trainAll(await createSimdEngine(), clients);
    const { rows, buffers } = budgetOf(devices.at(-1).limits, workers);
    return {
      atOnce: engine.stacking.clientsAtOnce(clients[0].model, clients[0].turn.sgd.batchSize),
      shareOfBudget: (memory.peak - before) / (rows + buffers),
      difference: Math.max(...expected.map((one, at) => difference(trained[at], one))),
    };
  },

  /** On a device that allows only a few workgroups along an axis, so that dispatches are folded and rounded up. */
  async folded(most, ...description) {
    const clients = makeClients(...description);
    const engine = await gpu();
    const { limits } = devices.at(-1);
    Object.defineProperty(limits, 'maxComputeWorkgroupsPerDimension', { value: most, configurable: true });
    let folds = 0;
    const mend = intercept(GPUComputePassEncoder, 'dispatchWorkgroups', (proceed, _, y) => {
      folds += y > 1;
      return proceed();
    });
    const trained = await trainAll(engine, clients);
    mend();
    delete limits.maxComputeWorkgroupsPerDimension;
    const expected = await trainAll(engine, clients);
    return { folds, difference: Math.max(...expected.map((one, at) => difference(trained[at], one))) };
  },

  /** So many workers that each has a budget of so many bytes. */
  async workersFor(bytes) {
    await gpu();
    const { rows, buffers } = budgetOf(devices.at(-1).limits, 1);
    return Math.ceil((rows + buffers) / bytes);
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

  /** A device that halves the parts of a convolution's filter gradient as it adds them, and gets all else right. */
  async miscompile(architectures) {
    const mend = intercept(GPUDevice, 'createShaderModule', (proceed, descriptor) => {
      descriptor.code = descriptor.code.replace('total += sums[first', 'total += 0.5 * sums[first');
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
