import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { argmax, countLabels, deviation, indices, mean, sum } from '../math/arrays';
import { randomStream } from '../math/random';
import { classGroups, keptCounts, stepWarning } from './imbalance';
import { dirichlet, partition } from './partition';
import { generateScene, SCENE_NAMES, sceneLogDensities } from './scenes';

const longTail = (ratio) => ({ kind: 'long-tail', ratio, minority: [] });
const CIFAR_10 = new Array(10).fill(5000);

describe('imbalance', () => {
  test('a long tail gives the published CIFAR-10 counts', () => {
    expect(keptCounts(CIFAR_10, longTail(100))).toEqual([5000, 2997, 1796, 1077, 645, 387, 232, 139, 83, 50]);
    expect(sum(keptCounts(CIFAR_10, longTail(50)))).toBe(13_996);
    expect(keptCounts(CIFAR_10, longTail(50)).at(-1)).toBe(100);
  });

  test('a step goes by the largest class, and a class keeps at most what it has', () => {
    expect(keptCounts([400, 1000, 30, 700], { kind: 'step', ratio: 20, minority: [0, 2] })).toEqual([
      50, 1000, 30, 700,
    ]);
  });

  test("groups are cut at 75% and 95%, or at the paper's own cuts", () => {
    const classesOf = (ratio, cuts?) =>
      classGroups(keptCounts(CIFAR_10, longTail(ratio)), longTail(ratio), cuts).map(({ classes }) =>
        classes.join(''),
      );
    expect(classesOf(100)).toEqual(['012', '345', '6789']);
    expect(classesOf(50)).toEqual(['0123', '456', '789']);
    expect(classesOf(50, [2, 5])).toEqual(['012', '345', '6789']);
  });
});

describe('partition', () => {
  test('deals every row exactly once', () => {
    const sizes = fc.array(fc.nat(60), { minLength: 1, maxLength: 5 });
    const alpha = fc.constantFrom(0.001, 0.01, 0.3, 1000);
    const property = fc.property(
      sizes,
      fc.integer({ min: 1, max: 200 }),
      alpha,
      fc.nat(),
      (counts, clients, alpha, seed) => {
        let next = 0;
        const dealt = partition(
          counts.map((count) => indices(count).map(() => next++)),
          clients,
          alpha,
          seed,
        );
        expect(dealt).toHaveLength(clients);
        expect(dealt.flatMap((rows) => [...rows]).sort((a, b) => a - b)).toEqual(indices(next));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test.each([0.001, 0.3, 10])("shares at α = %d have a Dirichlet's mean and variance", (alpha) => {
    const random = randomStream(0, 'partition');
    const shares = indices(20_000).map(() => dirichlet(alpha, 5, random)[0]);
    expect(mean(shares)).toBeCloseTo(0.2, 1.7);
    expect(deviation(shares) ** 2 / ((0.2 * 0.8) / (5 * alpha + 1))).toBeCloseTo(1, 1);
  });
});

describe('scenes', () => {
  test('the best rule for four blobs is as right as its closed form says', () => {
    const settings = { source: 'blobs', size: 20_000, spread: 0.5, classes: 8 };
    const { train } = generateScene(settings, 0);
    const densities = sceneLogDensities(settings, train.values);
    const right = indices(train.count).filter((row) => argmax(densities, 4 * row, 4) === train.labels[row]);
    // Two independent margins of √2 deviations each: Φ(√2)².
    expect(right.length / train.count).toBeCloseTo(0.92135 ** 2, 2);
  });

  test.each(SCENE_NAMES)('%s has a balanced test set that shares no point with training', (source) => {
    const { train, test: tested, classes } = generateScene({ source, size: 50, spread: 0.2, classes: 7 }, 3);
    expect(countLabels(tested.labels, classes.length)).toEqual(classes.map(() => 1000));
    const points = ({ values, count }) =>
      indices(count).map((row) => `${values[2 * row]} ${values[2 * row + 1]}`);
    expect(new Set([...points(train), ...points(tested)]).size).toBe(train.count + tested.count);
  });
});

test('a step that does not fit the data is refused, or gets a warning', () => {
  const step = { kind: 'step', ratio: 20, minority: [0] };
  expect(() => keptCounts([5, 5], { ...step, minority: [2] })).toThrow(/names class 2.*0 to 1/);
  expect(stepWarning([5000, 3000, 100], step)).toMatch(/from 100 to 3,000 samples/);
  expect(stepWarning([10, 6742, 5421], step)).toBeUndefined();
  expect(stepWarning([5000, 3000, 100], { ...step, kind: 'long-tail' })).toBeUndefined();
});
