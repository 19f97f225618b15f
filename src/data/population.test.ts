import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { argmax, countLabels, deviation, indices, mean, sum } from '../math/arrays';
import { randomStream } from '../math/random';
import { classGroups, keptCounts, settleImbalance, stepWarning } from './imbalance';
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

  test('groups are cut at 75% and 95% of the samples', () => {
    const classesOf = (ratio) =>
      classGroups(keptCounts(CIFAR_10, longTail(ratio)), longTail(ratio)).map(({ classes }) =>
        classes.join(''),
      );
    expect(classesOf(100)).toEqual(['012', '345', '6789']);
    expect(classesOf(50)).toEqual(['0123', '456', '789']);
  });
});

test('auto adds a step to balanced data only', () => {
  const auto = { kind: 'auto', ratio: 20, minority: [0, 2, 4] };
  expect(settleImbalance([5923, 6742, 5958, 6131, 5842], auto)).toEqual({ ...auto, kind: 'step' });
  expect(settleImbalance([5000, 2997, 1796, 1077, 645], auto).kind).toBe('none');
  expect(settleImbalance([5000, 100], { ...auto, kind: 'step' }).kind).toBe('step');
});

describe('partition', () => {
  function deal(counts, clients, seed = 0) {
    let next = 0;
    const rowsOfClass = counts.map((count) => indices(count).map(() => next++));
    const labels = counts.flatMap((count, label) => new Array(count).fill(label));
    const dealt = partition(rowsOfClass, clients, seed).map((rows) => [...rows]);
    const classCounts = dealt.map((rows) =>
      countLabels(
        Uint16Array.from(rows, (row) => labels[row]),
        counts.length,
      ),
    );
    return { dealt, classCounts };
  }

  const forAnyPopulation = (check) =>
    fc.assert(
      fc.property(
        fc.array(fc.nat(60), { minLength: 1, maxLength: 5 }),
        fc.integer({ min: 1, max: 200 }),
        fc.constantFrom(0.001, 0.01, 0.3, 1000),
        fc.nat(),
        check,
      ),
      { seed: 1, numRuns: 100 },
    );

  test.each(['cut', 'independent'])('%s deals every row exactly once', (split) =>
    forAnyPopulation((counts, count, alpha, seed) => {
      const { dealt } = deal(counts, { count, alpha, split }, seed);
      expect(dealt).toHaveLength(count);
      expect(dealt.flat().sort((a, b) => a - b)).toEqual(indices(sum(counts)));
    }),
  );

  test('equal-size gives each client ⌊N / K⌋ rows, and no row twice', () =>
    forAnyPopulation((counts, count, alpha, seed) => {
      const { dealt } = deal(counts, { count, alpha, split: 'equal-size' }, seed);
      const size = Math.floor(sum(counts) / count);
      expect(dealt.map((rows) => rows.length)).toEqual(new Array(count).fill(size));
      expect(new Set(dealt.flat()).size).toBe(size * count);
    }));

  test('the last client lacks as many classes as any other, except under the cut', () => {
    const lacking = (split) =>
      deal(new Array(1000).fill(10), { count: 10, alpha: 0.3, split }).classCounts.map(
        (counts) => counts.filter((count) => count === 0).length / 1000,
      );
    // A share is Beta(0.3, 2.7), so ten samples all miss a client with this chance.
    const chance = indices(10).reduce((product, at) => (product * (2.7 + at)) / (3 + at), 1);
    for (const share of lacking('independent')) expect(share).toBeCloseTo(chance, 1);
    expect(lacking('cut').at(-1)).toBeLessThan(0.02);
  });

  test.each(['independent', 'equal-size'])('under %s, a small α gives a client few classes', (split) => {
    const largestShare = (alpha) =>
      mean(
        deal(new Array(10).fill(500), { count: 20, alpha, split })
          .classCounts.filter((counts) => sum(counts) > 0)
          .map((counts) => Math.max(...counts) / sum(counts)),
      );
    expect(largestShare(0.05)).toBeGreaterThan(0.5);
    expect(largestShare(1000)).toBeLessThan(0.16);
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
