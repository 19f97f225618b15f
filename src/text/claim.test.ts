import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changeOf, goes, inFigures, toneOf } from './claim';

const score = fc.double({ min: 0, max: 100, noNaN: true });
const reach = fc.oneof(fc.double({ min: 0, max: 0.2, noNaN: true }), score);
const tenths = (text) =>
  [...text.matchAll(/−?\d+\.\d/g)].map(([n]) => Number(n.replace('−', '-').replace('.', '')));

test('a reader who checks the figures finds the sum right, and colour only where zero is outside the interval', () => {
  const check = fc.property(score, score, reach, reach, (before, after, down, up) => {
    const interval = { low: after - before - down, high: after - before + up };
    const change = changeOf(before, after, interval);
    const [from, to, gain, low, high] = tenths(inFigures(change));
    expect(Math.abs(from - 10 * before)).toBeLessThan(0.5001);
    expect(gain).toBe(to - from);
    expect(low <= 0 && high >= 0).toBe(interval.low <= 0 && interval.high >= 0);
    expect(toneOf(change) === 'gain').toBe(gain > 0 && low > 0);
    expect(toneOf(change) === 'loss').toBe(gain < 0 && high < 0);
  });
  fc.assert(check, { seed: 1, numRuns: 500 });
});

test.each([
  [36.54, 72.06, undefined, 'rises from 36.5% to 72.1%'],
  [81, 41, { low: -50, high: -30 }, 'falls from 81.0% to 41.0%'],
  [18.01, 18.04, undefined, 'stays at 18.0%'],
  [0, 50, { low: -4, high: 80 }, 'goes from 0.0% to 50.0%, which could be chance'],
  [null, 50, undefined, 'cannot be measured'],
])('%s to %s', (before, after, interval, words) => {
  expect(goes(changeOf(before, after, interval))).toBe(words);
});
