import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { mean, sum } from '../../math/arrays';
import { f1Gain } from './f1-gain';

/** From shares or counts, as [true][predicted]. */
function meanF1(matrix, mix) {
  const weighted = matrix.map((row, actual) => row.map((cell) => (mix[actual] * cell) / sum(row)));
  return (
    100 * mean(mix.map((size, at) => (2 * weighted[at][at]) / (size + sum(weighted.map((row) => row[at])))))
  );
}

const MIX = [900, 80, 20];
const BASELINE = [
  [0.98, 0.015, 0.005],
  [0.5, 0.48, 0.02],
  [0.7, 0.1, 0.2],
];
const BOLD = [
  [0.93, 0.05, 0.02],
  [0.2, 0.75, 0.05],
  [0.3, 0.1, 0.6],
];
const RECKLESS = [
  [0.7, 0.2, 0.1],
  [0.1, 0.8, 0.1],
  [0.1, 0.1, 0.8],
];

function trials(rows, second) {
  const random = randomLcg(0.5);
  const labels = Uint16Array.from(rows.flatMap((count, label) => new Array(count).fill(label)));
  return Array.from({ length: 500 }, () => {
    // One draw a row for both models, so that they err on the same rows.
    const draws = [...labels].map(random);
    const [before, after] = [BASELINE, second].map((chances) => {
      const predicted = labels.map((label, row) =>
        chances[label].findIndex((_, at) => draws[row] < sum(chances[label].slice(0, at + 1)) + 1e-12),
      );
      const confusion = MIX.map(() => [0, 0, 0]);
      for (const [row, label] of labels.entries()) confusion[label][predicted[row]]++;
      return { predicted, confusion };
    });
    return f1Gain(
      { test: { labels } },
      MIX,
      before,
      after,
      meanF1(after.confusion, MIX) - meanF1(before.confusion, MIX),
    );
  });
}

test.each([[[300, 300, 300]], [[225, 20, 5]], [[30, 30, 30]]])(
  'on %j test rows, a gain in F1 is covered',
  (rows) => {
    for (const second of [BOLD, RECKLESS]) {
      const truth = meanF1(second, MIX) - meanF1(BASELINE, MIX);
      const covered = mean(
        trials(rows, second).map(({ low, high }) => Number(low <= truth && truth <= high)),
      );
      expect(covered).toBeGreaterThan(0.92);
    }
  },
);

test('on many rows it is about as wide as the gain varies', () => {
  const gains = trials([1000, 300, 300], BOLD);
  const centre = mean(gains.map(({ value }) => value));
  const spread = Math.sqrt(mean(gains.map(({ value }) => (value - centre) ** 2)));
  expect(mean(gains.map(({ low, high }) => high - low)) / (2 * 1.96 * spread)).toBeCloseTo(1, 0.6);
});
