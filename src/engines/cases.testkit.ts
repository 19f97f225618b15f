/** Small training problems for every body, head and objective. No size is a multiple of the vector width. */
import { indices } from '../math/arrays';
import { randomStream, shuffle } from '../math/random';
import { drawCrops } from './crops';
import { initialWeights, ModelBuilder } from './model';

export const BODIES = {
  mlp: { input: 7, filters: [], hidden: [13, 9], classes: 5 },
  cnn: { input: { height: 17, width: 16, channels: 1 }, filters: [3, 2], hidden: [7], classes: 3 },
};
/** Odd sides, and stages of 3, 6, 12 and 24 channels. */
export const resnet = (changes = {}, input = { height: 11, width: 10, channels: 3 }) => ({
  input,
  filters: [],
  resnet: {
    depth: 10,
    width: 3,
    means: [0.2, 0.3, 0.4].slice(0, input.channels),
    deviations: [0.3, 0.4, 0.2].slice(0, input.channels),
    ...changes,
  },
  hidden: [],
  classes: 3,
});
export const HEADS = ['dense', 'cosine', 'frozen'];
export const OBJECTIVES = ['plain', 'proximal', 'contrastive', 'offsets', 'shift'];

export function makeCase(
  architecture,
  head = 'dense',
  objective = 'plain',
  { count = 5, batchSize = 3, seed = 1, crops = false } = {},
) {
  const random = randomStream(seed, 'scene');
  const noise = (length, size = 1) => Float32Array.from({ length }, () => size * (2 * random() - 1));
  const { classes, input } = architecture;
  const builder = new ModelBuilder(architecture);
  if (head === 'cosine') builder.addDense(6, false);
  const prototypes = noise(builder.width * classes, 0.5);
  const model = {
    dense: () => builder.withDenseHead(),
    cosine: () => builder.withCosineHead(prototypes, 2),
    frame: () => builder.withFrameHead(prototypes),
    frozen: () => builder.withFrozenHead(prototypes, noise(classes)),
  }[head]();
  const length = count * model.inputs;
  const pixel = () => (random() < 0.4 ? 0 : 256 * random());
  const values = typeof input === 'number' ? noise(length) : Uint8Array.from({ length }, pixel);
  const someWeights = () => initialWeights(model, random).map((weight) => weight + 0.1 * (random() - 0.3));
  const terms = {
    plain: {},
    proximal: { proximalMu: 0.7 },
    contrastive: { contrastive: { mu: 1.5, temperature: 0.5, previous: someWeights() } },
    offsets: { logitOffsets: noise(classes, 2) },
  };
  const turn = {
    weights: someWeights(),
    labels: Uint16Array.from({ length: count }, () => classes * random()),
    epochs: [shuffle(Uint32Array.from(indices(count)), random)],
    sgd: { batchSize, learningRate: 0.05, momentum: 0.8, weightDecay: 0.01 },
    objective: objective === 'all' ? Object.assign({}, ...Object.values(terms)) : terms[objective],
    velocity: noise(model.parameters, 0.1),
  };
  if (objective === 'shift') turn.objective = { gradientShift: noise(model.parameters, 0.3) };
  if (crops) turn.crops = [drawCrops(count, random)];
  return { model, samples: { count, width: model.inputs, values }, turn };
}

/** Clients of one model, with so many rows each. Their weights, rows and terms all differ. */
export function makeClients(architecture, head, objective, counts, options = {}) {
  const cases = counts.map((count, at) =>
    makeCase(architecture, head, objective, { ...options, count, seed: at + 1 }),
  );
  for (const { model, turn } of cases) if (model.parameters > model.trainable) turn.sgd.learningRate = 0.001;
  return cases.map((one) => ({ ...one, model: cases[0].model }));
}

/** The largest difference, as a share of the largest expected value. NaN if either holds one. */
export function relativeError(actual, expected) {
  if (actual.length !== expected.length) return Number.POSITIVE_INFINITY;
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const difference = largest(Array.from(actual, (value, i) => value - expected[i]));
  return difference === 0 ? 0 : difference / largest(expected);
}
