/** Whole training steps of the SIMD engine beside its peers': batch 32, momentum, one thread. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gunzipSync } from 'fflate';
import { BUNDLED_DATA } from '../cli/package-files';
import { takeRows } from '../data/dataset';
import { BUNDLED_FILES } from '../data/images/bundled';
import { readIdxSet } from '../data/images/idx';
import { type Architecture, ModelBuilder } from '../engines/model';
import { createSimdEngine } from '../engines/simd/engine';
import { syntheticTurn } from '../engines/timing';
import { cifarResNet, WORKLOADS, type Workload } from '../engines/workloads';
import { indices } from '../math/arrays';
import { randomStream, shuffle } from '../math/random';
import { compare, type Goal, type Race, timed } from './compare';
import { findPytorch, NO_PYTORCH, startScript } from './pytorch';
import PYTORCH_STEPS from './steps.py?raw';
import { fitter, type Tfjs } from './tfjs-fit';

const BATCH_SIZE = 32;
const STEPS = 32;
/** tfjs's CPU backend takes about a second for each. */
const SLOW_STEPS = 1;
const RESNET_STEPS = 3;

export async function compareSteps(): Promise<Race[]> {
  return [
    await besideTfjs(WORKLOADS.smallMlp, 'wasm', 50),
    await besideTfjs(WORKLOADS.imageMlp, 'wasm', 10),
    await besideTfjs(WORKLOADS.cnn, 'cpu', 100),
    await besidePytorch(WORKLOADS.imageMlp),
    await besidePytorch(WORKLOADS.cnn),
    await besidePytorch(WORKLOADS.resnet, 0.5, RESNET_STEPS),
    await besidePytorch(
      { name: 'ResNet-18 of width 16', architecture: cifarResNet(18, 16) },
      0.5,
      RESNET_STEPS,
    ),
  ];
}

/** The build that browsers get. Node's default one is ES5, and trains a CNN several times more slowly. */
function loadTfjs(): Tfjs {
  const require = createRequire(import.meta.url);
  const tf: Tfjs = require('@tensorflow/tfjs/dist/tf.es2017.js');
  tf.enableProdMode();
  // The wasm backend would otherwise load the ES5 core beside it.
  require.cache[require.resolve('@tensorflow/tfjs-core')] = { exports: tf, loaded: true } as NodeJS.Module;
  require('@tensorflow/tfjs-backend-wasm/dist/tf-backend-wasm.es2017.js');
  return tf;
}

/** Image models get real images, because the engine's speed depends on how many pixels are black. A ResNet's does not. */
function problem(architecture: Architecture, steps: number) {
  const model = new ModelBuilder(architecture).withDenseHead();
  const { samples, turn } = syntheticTurn(model, BATCH_SIZE, steps * BATCH_SIZE);
  if (typeof architecture.input === 'number' || architecture.resnet) return { model, samples, turn };
  const read = (name: string) => ({ name, bytes: gunzipSync(readFileSync(new URL(name, BUNDLED_DATA))) });
  const { train } = readIdxSet(BUNDLED_FILES.map(read));
  const images = takeRows(
    train,
    shuffle(indices(train.count), randomStream(0, 'batches')).slice(0, samples.count),
  );
  return { model, samples: images, turn: { ...turn, labels: images.labels } };
}

async function simdSteps(architecture: Architecture, steps = STEPS) {
  const { model, samples, turn } = problem(architecture, steps);
  const loaded = (await createSimdEngine()).load(samples);
  return timed(() => loaded.train(model, turn), steps);
}

async function besideTfjs({ name, architecture }: Workload, backend: 'wasm' | 'cpu', reach: number) {
  const tf = loadTfjs();
  if (!(await tf.setBackend(backend))) throw new Error(`tfjs's ${backend} backend did not start.`);
  const steps = backend === 'cpu' ? SLOW_STEPS : STEPS;
  const { model, samples, turn } = problem(architecture, steps);
  const fit = await fitter(tf, model, samples, turn);
  const goal = { work: `Step, ${name}`, peer: `tfjs fit, ${backend}`, reach };
  // JavaScript takes hundreds of steps of a small model to reach its full speed.
  const warmUps = backend === 'wasm' ? 12 : 3;
  return compare(goal, await simdSteps(architecture), timed(fit.run, steps), { warmUps }).finally(
    fit.dispose,
  );
}

async function besidePytorch({ name, architecture }: Workload, reach = 1, steps = STEPS): Promise<Race> {
  const pytorch = findPytorch();
  const goal: Goal = { work: `Step, ${name}`, peer: `PyTorch ${pytorch?.version ?? ''}`.trim(), reach };
  if (!pytorch) return { ...goal, skipped: NO_PYTORCH };
  const { samples, turn } = problem(architecture, steps);
  const script = startScript(pytorch.python, PYTORCH_STEPS, 1);
  try {
    const pixels = Buffer.from(samples.values).toString('base64');
    await script.ask({ architecture, sgd: turn.sgd, pixels, labels: [...turn.labels] });
    return await compare(
      goal,
      await simdSteps(architecture, steps),
      timed(() => script.ask('epoch'), steps),
    );
  } finally {
    script.close();
  }
}
