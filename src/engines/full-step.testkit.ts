/** One step of the paper's ResNet-18, as both the benchmark and the unit tests compare it with PyTorch's. */
import { indices } from '../math/arrays';
import { randomStream } from '../math/random';
import { ModelBuilder } from './model';
import { createSimdEngine } from './simd/engine';
import { syntheticTurn } from './timing';
import { cifarResNet } from './workloads';

const BATCH_SIZE = 4;
const PROBES = 4;

export function fullStep() {
  const architecture = cifarResNet(18, 64);
  const model = new ModelBuilder(architecture).withDenseHead();
  const { samples, turn } = syntheticTurn(model, BATCH_SIZE, BATCH_SIZE);
  turn.sgd = { ...turn.sgd, learningRate: 0.03, weightDecay: 0.0005 };
  // Scales, biases and running statistics leave their neat first values, which could hide a mix-up.
  const random = randomStream(1, 'initialWeights');
  turn.weights = turn.weights.map((weight) =>
    weight === 0 || weight === 1 ? weight + 0.2 * (random() - 0.5) : weight,
  );
  return { architecture, model, samples, turn };
}

/** How far each number moves, and the logits afterwards. */
export async function takeStep({ model, samples, turn }: ReturnType<typeof fullStep>) {
  const rows = (await createSimdEngine()).load(samples);
  const { weights } = await rows.train(model, turn);
  const { logits } = await rows.predict(model, weights);
  return { moves: weights.map((weight, at) => weight - turn.weights[at]), logits };
}

/** A few sums with random signs. Those of two tensors differ by about the distance between them. */
export function probe(tensor: Float32Array): number[] {
  const random = randomStream(0, 'control');
  const sums = indices(PROBES).map(() => 0);
  for (const value of tensor) {
    const signs = Math.floor(random() * 2 ** PROBES);
    for (let at = 0; at < PROBES; at++) sums[at] += (signs >> at) & 1 ? value : -value;
  }
  return sums;
}

export function splitBy(sizes: number[], flat: Float32Array): Float32Array[] {
  let end = 0;
  return sizes.map((size) => {
    end += size;
    return flat.subarray(end - size, end);
  });
}
