import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices, softmaxRows } from '../../../math/arrays';
import { reallocate } from '../../../relabel';
import { scoreClient } from '../../../relabel/reallocator';
import { shadeOf, shadesAlong } from './draw-ranked';
import { cellAt, layOutMaps, loupeOn, MAP_NAMES, rarestFirst, xOfShare } from './ranked-layout';

const BOXES = [
  { width: 479, height: 374 },
  { width: 336, height: 440 },
  { width: 1160, height: 400 },
];

function layoutOf(classes, size, large = 'chance') {
  const targets = indices(classes);
  return layOutMaps({ maps: MAP_NAMES, targets, featured: targets.slice(0, 3), large, nameWidth: 100 }, size);
}

function clientOf(samples, classes) {
  const logits = indices(samples * classes).map((at) => 3 * Math.sin(at * at + at));
  const labels = Uint16Array.from(indices(samples), (row) => Math.floor(classes * (row / samples) ** 2));
  return scoreClient(softmaxRows(logits, classes), labels, classes, 'paper');
}

test('up to ten classes every row has room for its name, and with more a loupe has', () => {
  for (const size of BOXES) {
    for (const classes of [2, 4, 10, 100]) {
      const { maps, fit } = layoutOf(classes, size);
      expect(fit).toBe({ 2: 'named', 4: 'named', 10: 'one-large', 100: 'thin' }[classes]);
      expect(maps[2].rows).toHaveLength(classes);
      expect(maps[2].bottom).toBeLessThan(size.height - 16);
      const named = maps.flatMap((map) => (fit === 'thin' ? loupeOn(map, classes - 1) : map.rows));
      expect(Math.min(...named.map(({ height }) => height))).toBeGreaterThanOrEqual(15);
    }
  }
  expect(layoutOf(10, BOXES[0], 'z').maps.map(({ rows }) => rows.length)).toEqual([10, 3, 3]);
});

test('the rarest class on the client comes first, and among equals one that is rare everywhere', () => {
  expect(rarestFirst([9, 0, 4, 0], [3])).toEqual([3, 1, 2, 0]);
});

test('one line parts the samples that can change from the rest, in every row, with 20 or 20,000', () => {
  const pixels = 400;
  for (const scores of [clientOf(20, 4), clientOf(20_000, 4)]) {
    for (const tau of [5, 20, 50]) {
      const line = pixels * Math.sqrt(tau / 100);
      for (const target of indices(4)) {
        const [z, tanh, chance] = MAP_NAMES.map((name) => [
          ...shadesAlong(scores, target, shadeOf(name, scores, tau, 'fedrela'), pixels),
        ]);
        expect(z.every((shade, at) => at === 0 || shade <= z[at - 1] + 1e-6)).toBe(true);
        expect(Math.abs(tanh.findLastIndex((shade) => shade > 0) + 1 - line)).toBeLessThanOrEqual(1);
        expect(chance.every((shade, at) => shade <= tanh[at] + 1e-6)).toBe(true);
      }
    }
  }
});

test("the cell under the pointer is painted with the library's chance for that sample", () => {
  const scores = clientOf(30, 4);
  const posteriors = indices(30).map((row) => scores.posteriors.subarray(4 * row, 4 * row + 4));
  const { z, rates } = reallocate({ posteriors, labels: scores.labels, tau: 40 });
  const layout = { ...layoutOf(4, BOXES[0]), width: 379 };
  const check = fc.property(fc.nat(29), fc.nat(3), (rank, target) => {
    const x = xOfShare(layout, (rank + 0.5) / 30);
    expect(cellAt(layout, 30, { x, y: layout.maps[2].rows[target].top + 1 })).toEqual({ target, rank });
    const row = indices(30).sort((a, b) => z[b][target] - z[a][target])[rank];
    const shades = shadesAlong(scores, target, shadeOf('chance', scores, 40, 'fedrela'), layout.width);
    expect(shades[Math.floor(x - layout.left)]).toBeCloseTo(rates[row][target], 5);
  });
  fc.assert(check, { seed: 1 });
});
