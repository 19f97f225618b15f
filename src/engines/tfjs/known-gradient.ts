/** Some GPUs start well and then silently give wrong gradients, so each must first find a known one. */
import { type Engine, EngineFault } from '../engine';
import { ModelBuilder } from '../model';

// The input (1, 2) gives hidden units (2, 0) and equal logits, so with label 0 the logits' gradient is (−½, ½).
const INPUT = [1, 2];
const WEIGHTS = [1, -1, 0.5, -1, 0, 0, 1, 0, 1, -1, 0, 2];
const GRADIENT = [-0.5, 0, -1, 0, -0.5, 0, -1, 1, 0, 0, -0.5, 0.5];
const TOLERANCE = 1e-3;

export async function checkKnownGradient(engine: Engine): Promise<void> {
  const model = new ModelBuilder({ input: 2, filters: [], hidden: [2], classes: 2 }).withDenseHead();
  const loaded = engine.load({ count: 1, width: 2, values: Float32Array.from(INPUT) });
  const { weights } = await loaded
    .train(model, {
      weights: Float32Array.from(WEIGHTS),
      labels: Uint16Array.of(0),
      epochs: [Uint32Array.of(0)],
      sgd: { batchSize: 1, learningRate: 1, momentum: 0, weightDecay: 0 },
      objective: {},
    })
    .finally(() => loaded.dispose());
  if (!GRADIENT.every((slope, i) => Math.abs(WEIGHTS[i] - slope - weights[i]) < TOLERANCE)) {
    throw new EngineFault(
      'The GPU gave a wrong answer to a test gradient, so it cannot be trusted to train.',
    );
  }
}
