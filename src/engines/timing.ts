/** Times one engine on one model. */
import type { Samples } from '../data/dataset';
import { indices } from '../math/arrays';
import { randomStream } from '../math/random';
import type { Engine, Turn } from './engine';
import { initialWeights, type Model } from './model';

/** A typical client's turn, so that the cost of starting and ending one counts as it does in a run. */
const STEPS_PER_TURN = 8;
const WINDOW_MS = 80;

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

/** Milliseconds a training step. After compiling, it takes about 0.2 s, or one step if that is longer. */
export async function timeStep(engine: Engine, model: Model, batchSize: number): Promise<number> {
  const { samples, turn } = syntheticTurn(model, batchSize, batchSize);
  const loaded = engine.load(samples);
  const time = async (steps: number, forMs: number) => {
    const epochs = indices(steps).map(() => turn.epochs[0]);
    const start = performance.now();
    let done = 0;
    do {
      await loaded.train(model, { ...turn, epochs });
      done += steps;
    } while (performance.now() - start < forMs);
    return (performance.now() - start) / done;
  };
  try {
    await time(1, 0);
    const single = await time(1, 0);
    if (single > WINDOW_MS) return single;
    return Math.min(await time(STEPS_PER_TURN, WINDOW_MS), await time(STEPS_PER_TURN, WINDOW_MS));
  } finally {
    loaded.dispose();
  }
}
