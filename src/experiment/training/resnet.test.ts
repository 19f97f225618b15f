import { describe, expect, test } from 'vitest';
import { ALGORITHM_NAMES } from '../../algorithms/registry';
import { withLab } from '../../cli/node-lab';
import { indices } from '../../math/arrays';
import { randomStream } from '../../math/random';
import { readLink } from '../settings/link';
import { architectureOf, channelStatistics } from '../setup/architecture';
import { experimentOf, finalWeights } from './lab.testkit';

const image = { height: 12, width: 12, channels: 3 };

/** Noise, brighter in the channel of its class. */
function tinted(count, seed) {
  const random = randomStream(seed, 'scene');
  const labels = Uint16Array.from(indices(count), (row) => row % 3);
  const values = new Uint8Array(count * 432).map(
    (_, at) => 150 * random() + (at % 3 === labels[Math.floor(at / 432)] ? 100 : 0),
  );
  return { count, width: 432, values, labels };
}

const dataset = {
  classes: ['r', 'g', 'b'],
  dataCounts: [33, 33, 33],
  train: tinted(99, 0),
  test: tinted(30, 1),
  image,
  notices: [],
};
const load = async () => dataset;
const RESNET = {
  'data.source': 'images',
  'imbalance.kind': 'none',
  'clients.count': 3,
  'clients.alpha': 10,
  'model.kind': 'resnet',
  'model.width': 4,
  'training.augment': 'crop-flip',
  'training.batchSize': 8,
  'training.rounds': 8,
};

test('under every algorithm a ResNet learns, its variances stay positive, and τ = 0 is the baseline', () =>
  withLab({ workers: 2, load }, async (lab) => {
    for (const name of ALGORITHM_NAMES) {
      const choices = { ...RESNET, 'algorithm.name': name };
      const federation = await lab.prepare(experimentOf(choices), 'simd');
      const weights = await finalWeights(lab, choices);
      const { starts, trainable } = federation.deployment.plan.model;
      const variances = starts
        .filter(({ at }) => at >= trainable)
        .flatMap(({ at, count }) => [...weights.subarray(at, at + count)]);
      expect(Math.min(...variances), name).toBeGreaterThan(0);
      expect(variances, name).not.toContain(1);
      expect((await federation.baseline.run(8)).overall, name).toBeGreaterThan(60);
      expect(await finalWeights(lab, choices, 0), name).toEqual(weights);
    }
  }));

test('crops change the weights, and the number of workers does not', async () => {
  const short = { ...RESNET, 'training.rounds': 2 };
  const [cropped, plain] = await withLab({ workers: 1, load }, async (lab) => [
    await finalWeights(lab, short),
    await finalWeights(lab, { ...short, 'training.augment': 'none' }),
  ]);
  expect(plain).not.toEqual(cropped);
  expect(await withLab({ workers: 3, load }, (lab) => finalWeights(lab, short))).toEqual(cropped);
});

test('channels are measured apart, and one that never changes is only centred', () => {
  const values = Uint8Array.of(0, 51, 255, 51, 0, 51, 255, 51);
  expect(channelStatistics({ count: 2, width: 4, values }, 2)).toEqual({
    means: [0.5, 0.2],
    deviations: [0.5, 1],
  });
});

describe('settings', () => {
  const cifar = { ...dataset, image: { ...image, height: 32, width: 32 } };
  const largest = { ...RESNET, 'model.depth': 34, 'model.width': 64 };

  test("the paper's ResNet-34 fits, even if ten clients each keep a copy", () => {
    const { resnet } = architectureOf(cifar, experimentOf({ ...largest, 'training.batchSize': 128 }), 10);
    expect(resnet).toMatchObject({ depth: 34, width: 64 });
  });

  test.each([
    [{ 'training.batchSize': 256 }, 0, /holds 136 of these images at once in this ResNet, not 256/],
    [{}, 12, /each of 12 clients keeps .* make model.width smaller/],
    [{ 'model.depth': 50 }, 0, /model.depth must be one of 10, 18, 34, not 50/],
    [
      { 'data.source': 'moons' },
      0,
      /model.kind can be resnet only for images.*\n.*augment can be crop-flip only/,
    ],
  ])('%j is refused', (changes, keepers, message) => {
    expect(() => architectureOf(cifar, experimentOf({ ...largest, ...changes }), keepers)).toThrow(message);
  });

  test("a link's depth is a number", () => {
    expect(readLink('version=2&model.depth=18').choices).toEqual({ 'model.depth': 18 });
  });
});
