import { randomBinomial, randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { mean } from './arrays';
import { meanInterval, pairedGain } from './intervals';

const many = (classes, rows) => new Array(classes).fill(rows);

/** The chances that a row is won and that it is lost: from models that agree to ones that never do. */
const TRUTHS = [
  [0, 0],
  [0.02, 0],
  [0.1, 0.1],
  [0.3, 0],
  [0.1, 0.3],
  [0.5, 0.5],
  [0.6, 0.05],
  [0.8, 0.2],
  [0.95, 0],
];

function coverage(sizes, [up, down], trials = 1000) {
  const binomial = randomBinomial.source(randomLcg(0.5));
  const draw = (rows) => {
    const won = binomial(rows, up)();
    return { rows, won, lost: binomial(rows - won, Math.min(down / (1 - up), 1))() };
  };
  const truth = 100 * (up - down);
  const intervals = Array.from({ length: trials }, () => pairedGain(sizes.map(draw)));
  return mean(intervals.map(({ low, high }) => Number(low <= truth && truth <= high)));
}

describe('a paired gain', () => {
  test.each([
    ['one row', [1]],
    ['six rows', [6]],
    ['20 rows', [20]],
    ['the rare red wines', [2, 4]],
    ['all red wines', [2, 13, 170, 160, 50, 4]],
    ['ten classes of 3', many(10, 3)],
    ['30 classes of 10', many(30, 10)],
    ['three classes of 1,000', many(3, 1000)],
  ])('with %s, is covered 95 times in 100 on average, and never far fewer', (_, sizes) => {
    const covered = TRUTHS.map((truth) => coverage(sizes, truth));
    expect(mean(covered)).toBeGreaterThanOrEqual(0.95);
    // Counts are discrete, so no interval of use holds its level everywhere.
    expect(Math.min(...covered)).toBeGreaterThan(Math.min(...sizes) < 6 ? 0.88 : 0.92);
  });

  test('is the usual normal interval on many rows, and so is not wide for nothing', () => {
    const { value, low, high } = pairedGain([
      { rows: 5000, won: 1500, lost: 100 },
      { rows: 5000, won: 200, lost: 400 },
    ]);
    // 1.96 · √((0.32 − 0.28²) / 5000 + (0.12 − 0.04²) / 5000) / 2
    expect([value, low, high]).toEqual([12, 12 - 0.8315, 12 + 0.8315].map((x) => expect.closeTo(x, 1.5)));
  });

  test('holds zero on a handful of rows, even where all agree', () => {
    for (const rows of [1, 2, 3]) expect(pairedGain([{ rows, won: rows, lost: 0 }]).low).toBeLessThan(0);
    const { low, high } = pairedGain([{ rows: 6, won: 0, lost: 0 }]);
    expect([low, high]).toEqual([expect.closeTo(-34.6, 1), expect.closeTo(34.6, 1)]);
  });
});

test("a mean over seeds has Student's interval", () => {
  // From a table of t: 12.706, 4.303, 2.571 and 2.262 at 1, 2, 5 and 9 degrees of freedom.
  const margin = (values) => meanInterval(values).high - mean(values);
  expect(margin([0, 2])).toBeCloseTo(12.706, 2);
  expect(margin([1, 2, 3])).toBeCloseTo(4.303 / Math.sqrt(3), 2);
  expect(margin([1, -1, 1, -1, 1, -1])).toBeCloseTo(2.571 / Math.sqrt(5), 2);
  expect(margin([1, -1, 1, -1, 1, -1, 1, -1, 1, -1])).toBeCloseTo(2.262 / 3, 2);
  expect(meanInterval([5])).toBeUndefined();
});
