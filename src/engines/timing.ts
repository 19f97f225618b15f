/** Times one engine on one model. */
import type { Samples } from '../data/dataset';
import { clamp, indices } from '../math/arrays';
import { randomStream } from '../math/random';
import type { Engine, Turn } from './engine';
import { initialWeights, type Model } from './model';

const WINDOW_MS = 30;
/** Long enough for any clock. */
const LONG_MS = 400;
const MOST_STEPS = 8192;

/** Random rows and a turn of one epoch over them. Half of the pixels are black, as in Fashion-MNIST. */
export function syntheticTurn(
  model: Model,
  batchSize: number,
  count: number,
): { samples: Samples; turn: Turn } {
  const random = randomStream(0, 'scene');
  const length = count * model.inputs;
  const values = model.image
    ? new Uint8Array(length).map(() => Math.max(0, 512 * random() - 256))
    : new Float32Array(length).map(() => 2 * random() - 1);
  const turn: Turn = {
    weights: initialWeights(model, random),
    labels: new Uint16Array(count).map(() => model.classes * random()),
    epochs: [Uint32Array.from(indices(count))],
    sgd: { batchSize, learningRate: 0.01, momentum: 0.9, weightDecay: 0 },
    objective: {},
  };
  return { samples: { count, width: model.inputs, values }, turn };
}

/** A call of n steps takes `callMs` + n · `stepMs`. On a GPU, `callMs` is mostly the wait for the read-back. */
export interface Pace {
  callMs: number;
  stepMs: number;
}

/**
 * It takes about half a second, or a few steps if that is longer. `compiles` says that the first call
 * is no measure, however long it takes.
 */
export async function timePace(
  engine: Engine,
  model: Model,
  batchSize: number,
  compiles: boolean,
): Promise<Pace> {
  const { samples, turn } = syntheticTurn(model, batchSize, batchSize);
  const loaded = engine.load(samples);
  /** The quickest of several calls, which is the one that other threads disturbed least. */
  const time = async (steps: number, forMs = WINDOW_MS) => {
    const epochs = indices(steps).map(() => turn.epochs[0]);
    const end = performance.now() + forMs;
    let quickest = Number.POSITIVE_INFINITY;
    do {
      const start = performance.now();
      await loaded.train(model, { ...turn, epochs });
      quickest = Math.min(quickest, performance.now() - start);
    } while (performance.now() < end);
    return quickest;
  };
  try {
    const first = await time(1, 0);
    if (!compiles && first > LONG_MS) return { callMs: 0, stepMs: first };
    const single = await time(1);
    // The further steps must outlast the call itself, since Firefox rounds a read-back up to 100 ms.
    const enoughMs = clamp(4 * single, WINDOW_MS / 2, LONG_MS);
    for (let steps = 2; ; steps *= 4) {
      const furtherMs = (await time(steps)) - single;
      if (furtherMs < enoughMs && steps < MOST_STEPS) continue;
      const stepMs = Math.max(furtherMs, 0) / (steps - 1);
      return { callMs: Math.max(single - stepMs, 0), stepMs };
    }
  } finally {
    loaded.dispose();
  }
}
