/**
 * Some GPUs start well and then silently give wrong answers, in only some of their shaders. So before a
 * model's first turn or prediction, the same kind of call is made on random rows, there and on SIMD.
 */
import { indices, norm } from '../../math/arrays';
import { randomStream } from '../../math/random';
import { drawCrops } from '../crops';
import { type Engine, EngineFault, type LoadedSamples, type Turn } from '../engine';
import type { Model } from '../model';
import { createSimdEngine } from '../simd/engine';
import { syntheticTurn } from '../timing';

/** A unit at the kink of its ReLU may fall either way, so this is far above rounding. A wrong shader is far above it. */
const TOLERANCE = 0.1;
/** For a tensor that should be all but zero, as a share of the whole. */
const FLOOR = 1e-4;
const LARGEST_BATCH = 32;
/** tfjs has other shaders for a batch that does not fill its tiles. */
const LAST_BATCH = 5;

/** Whether each stretch between two cuts is near enough, so that a small layer cannot hide behind a large one. */
function agrees(actual: Float32Array, expected: Float32Array, cuts: number[]): boolean {
  const floor = FLOOR * norm(expected);
  const ends = [...new Set([0, ...cuts, expected.length])].sort((a, b) => a - b);
  return ends.slice(1).every((end, index) => {
    const right = expected.subarray(ends[index], end);
    const error = actual.subarray(ends[index], end).map((value, at) => value - right[at]);
    return norm(error) <= TOLERANCE * norm(right) + floor;
  });
}

/** A turn with the terms of `like`, on numbers of its own, since a run's may have diverged. */
function trialLike(model: Model, { sgd, objective, crops }: Turn) {
  const batchSize = Math.min(sgd.batchSize, LARGEST_BATCH);
  const count = batchSize + Math.min(batchSize, LAST_BATCH);
  const { samples, turn } = syntheticTurn(model, batchSize, count);
  const random = randomStream(0, 'control');
  const { proximalMu, contrastive, gradientShift, logitOffsets } = objective;
  const nudged = (values: Float32Array) => values.map((value) => value * (1 + random()));
  turn.sgd.learningRate = 1e-5;
  turn.velocity = new Float32Array(model.parameters);
  turn.crops = crops && [drawCrops(count, random)];
  turn.objective = {
    proximalMu,
    contrastive: contrastive && { mu: 1, temperature: 0.5, previous: nudged(turn.weights) },
    gradientShift: gradientShift && turn.weights.map((weight) => weight / 100),
    logitOffsets: logitOffsets?.map(random),
  };
  return { samples, turn };
}

async function compare(engine: Engine, model: Model, like?: Turn): Promise<void> {
  const { samples, turn } = like ? trialLike(model, like) : syntheticTurn(model, 1, LARGEST_BATCH);
  const answer = async (rows: LoadedSamples) => {
    try {
      if (!like) return (await rows.predict(model, turn.weights)).logits;
      // The velocity holds the gradients, and has room for the change in the running statistics.
      const { weights, velocity = weights } = await rows.train(model, turn);
      for (const at of indices(model.parameters - model.trainable))
        velocity[model.trainable + at] = weights[model.trainable + at] - turn.weights[model.trainable + at];
      return velocity;
    } finally {
      rows.dispose();
    }
  };
  const actual = await answer(engine.load(samples));
  const expected = await answer((await createSimdEngine()).load(samples));
  const cuts = like ? [model.trainable, ...model.starts.flatMap(({ at, count }) => [at, at + count])] : [];
  if (!agrees(actual, expected, cuts)) {
    throw new EngineFault('The GPU gave a wrong answer to a test of this network, so it cannot be trusted.');
  }
}

export function crossChecked(engine: Engine): Engine {
  const checks = new Map<string, Promise<void>>();
  const check = (model: Model, turn?: Turn) => {
    const terms = turn && [turn.sgd.batchSize, Object.keys(turn.objective), Boolean(turn.crops)];
    const key = JSON.stringify([model.inputs, model.body, model.head.kind, model.classes, terms]);
    if (!checks.has(key)) checks.set(key, compare(engine, model, turn));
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
    dispose: () => engine.dispose(),
  };
}
