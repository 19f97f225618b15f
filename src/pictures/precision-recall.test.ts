import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices, mean } from '../math/arrays';
import { randomStream } from '../math/random';
import { averagePrecision, curveOf, rankingGain, rankingOf, recallWithin } from './precision-recall';

test('curve, working point and area are those got by trying every threshold, ties included', () => {
  const rows = fc.array(fc.record({ lead: fc.integer({ min: -3, max: 3 }), label: fc.nat(2) }));
  const check = fc.property(rows, fc.nat(5), (others, allowed) => {
    const all = [{ lead: 1, label: 1 }, ...others];
    const own = all.filter(({ label }) => label === 1);
    const above = (threshold) => {
      const [hits, calls] = [own, all].map((list) => list.filter(({ lead }) => lead >= threshold).length);
      return {
        recall: (100 * hits) / own.length,
        precision: (100 * hits) / calls,
        falseAlarms: calls - hits,
      };
    };
    const ranking = rankingOf(
      Float32Array.from(all, ({ lead }) => lead),
      Uint16Array.from(all, ({ label }) => label),
      1,
    );
    const { points, working } = curveOf(ranking);
    expect(working).toEqual(above(1));
    expect(averagePrecision(ranking)).toBeCloseTo(mean(own.map(({ lead }) => above(lead).precision)));
    const within = indices(8)
      .map((at) => above(at - 3))
      .filter(({ falseAlarms }) => falseAlarms <= allowed);
    expect(recallWithin(points, allowed)).toBe(Math.max(...within.map(({ recall }) => recall)));
  });
  fc.assert(check, { seed: 1 });
});

test('of two models that rank equally well, one is called better or worse about one time in twenty', () => {
  const random = randomStream(1, 'display');
  const labels = Uint16Array.from(indices(100), (row) => Number(row < 20));
  const misses = indices(300).filter(() => {
    const shared = Float32Array.from(labels, (label) => label + random() + random());
    const [before, after] = [0, 1].map(() =>
      rankingOf(
        shared.map((lead) => lead + random()),
        labels,
        1,
      ),
    );
    const { low, high } = rankingGain(before, after);
    return low > 0 || high < 0;
  });
  expect(misses.length).toBeGreaterThan(0);
  expect(misses.length / 300).toBeLessThan(0.07);
});
