/**
 * Some GPUs start well and then silently give wrong answers, in only some of their shaders. Shaders are
 * picked by the tensors' sizes. So before a model's first turn or prediction, a call of the same kind
 * and size is made on random rows, there and on SIMD.
 */
import { takeRows } from '../../data/dataset';
import { indices, norm } from '../../math/arrays';
import { randomStream } from '../../math/random';
import { drawCrops } from '../crops';
import { type Engine, EngineFault, type LoadedSamples, type Turn } from '../engine';
import type { Model } from '../model';
import { createSimdEngine } from '../simd/engine';
import { PREDICTION_BATCH } from '../tfjs/memory';
import { syntheticTurn } from '../timing';

/** A unit at the kink of its ReLU may fall either way, so this is far above rounding. A wrong shader is far above it. */
const TOLERANCE = 0.1;
/** For a tensor that should be all but zero, as a share of the whole. */
const FLOOR = 1e-4;
/** A full batch is followed by one of so many rows, which fills no tile. */
const LAST_BATCH = 5;

/** Each stretch between two cuts is judged alone, so that a small layer cannot hide behind a large one. */
function demandAgreement(actual: Float32Array, expected: Float32Array, cuts: number[]): void {
  const floor = FLOOR * norm(expected);
  const ends = [...new Set([0, ...cuts, expected.length])].sort((a, b) => a - b);
  const agrees = ends.slice(1).every((end, index) => {
    const right = expected.subarray(ends[index], end);
    const error = actual.subarray(ends[index], end).map((value, at) => value - right[at]);
    return norm(error) <= TOLERANCE * norm(right) + floor;
  });
  if (!agrees)
    throw new EngineFault('The GPU gave a wrong answer to a test of this network, so it cannot be trusted.');
}

function using<Result>(rows: LoadedSamples, use: (rows: LoadedSamples) => Promise<Result>): Promise<Result> {
  return use(rows).finally(() => rows.dispose());
}

/** It has the terms of the run's turn, but numbers of its own, since a run's may have diverged. */
function trialTurn(model: Model, { sgd, objective, crops }: Turn, count: number) {
  const { samples, turn } = syntheticTurn(model, sgd.batchSize, count);
  const random = randomStream(count, 'control');
  const { proximalMu, contrastive, gradientShift, logitOffsets } = objective;
  const nudged = () => turn.weights.map((weight) => weight * (1 + random()));
  turn.sgd.learningRate = 1e-5;
  turn.velocity = new Float32Array(model.parameters);
  turn.crops = crops && [drawCrops(count, random)];
  turn.objective = {
    proximalMu,
    contrastive: contrastive && { mu: 1, temperature: 0.5, previous: nudged() },
    gradientShift: gradientShift && turn.weights.map((weight) => weight / 100),
    logitOffsets: logitOffsets?.map(random),
  };
  return { samples, turn };
}

/** Two clients of unequal size, so that a stack is checked, with its spare slots. */
async function checkTraining(engine: Engine, model: Model, real: Turn): Promise<void> {
  const few = Math.min(real.sgd.batchSize, LAST_BATCH);
  const trials = [real.sgd.batchSize + few, few].map((count) => trialTurn(model, real, count));
  // The velocity holds the gradients, and has room for the change in the running statistics.
  const findingsOn = (chosen: Engine) =>
    Promise.all(
      trials.map(async ({ samples, turn }) => {
        const { weights, velocity = weights } = await using(chosen.load(samples), (rows) =>
          rows.train(model, turn),
        );
        for (let at = model.trainable; at < model.parameters; at++)
          velocity[at] = weights[at] - turn.weights[at];
        return velocity;
      }),
    );
  const actual = await findingsOn(engine);
  const expected = await findingsOn(await createSimdEngine());
  const cuts = [model.trainable, ...model.starts.flatMap(({ at, count }) => [at, at + count])];
  for (const [client, findings] of actual.entries()) demandAgreement(findings, expected[client], cuts);
}

/** The GPU gets a few rows over and over, so SIMD has only those few to predict. */
async function checkPrediction(engine: Engine, model: Model): Promise<void> {
  const { samples, turn } = syntheticTurn(model, 1, LAST_BATCH);
  const order = indices(PREDICTION_BATCH + LAST_BATCH).map((row) => row % LAST_BATCH);
  const predict = async (rows: LoadedSamples) => (await rows.predict(model, turn.weights)).logits;
  const actual = await using(engine.load(takeRows({ ...samples, labels: turn.labels }, order)), predict);
  const few = await using((await createSimdEngine()).load(samples), predict);
  const expected = actual.map((_, at) => few[at % few.length]);
  demandAgreement(actual, expected, [PREDICTION_BATCH * model.classes]);
}

export function crossChecked(engine: Engine): Engine {
  const checks = new Map<string, Promise<void>>();
  const check = (model: Model, turn?: Turn) => {
    const terms = turn && [turn.sgd.batchSize, Object.keys(turn.objective), Boolean(turn.crops)];
    const key = JSON.stringify([model.inputs, model.body, model.head.kind, model.classes, terms]);
    if (!checks.has(key))
      checks.set(key, turn ? checkTraining(engine, model, turn) : checkPrediction(engine, model));
    return checks.get(key);
  };
  return {
    load(samples) {
      const rows = engine.load(samples);
      return {
        async train(model, turn) {
          await check(model, turn);
          return rows.train(model, turn);
        },
        async predict(model, weights, options) {
          await check(model);
          return rows.predict(model, weights, options);
        },
        dispose: () => rows.dispose(),
      };
    },
    stacking: engine.stacking,
    dispose: () => engine.dispose(),
  };
}
