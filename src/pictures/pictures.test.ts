import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices, softmaxRows } from '../math/arrays';
import { leadAxis, leadOfPosteriors, leadsOf, pileUp } from './leads';
import { gridPoints, traceRegions } from './regions';

test('a border lies where the logits tie, with y upward, and is traced once', () => {
  const extent = { left: -2, right: 2, bottom: 0, top: 4 };
  const { values, count } = gridPoints(extent);
  // Class 1 wins above the line y = 1 + x / 4; class 2 wins nowhere.
  const logits = Float32Array.from(
    indices(count).flatMap((at) => [0, values[2 * at + 1] - 1 - values[2 * at] / 4, -9]),
  );
  const { borders, areas } = traceRegions(logits, extent);

  let length = 0;
  for (const line of borders) {
    for (let at = 2; at < line.length; at += 2) {
      expect(line[at + 1]).toBeCloseTo(1 + line[at] / 4, 1.3);
      length += Math.hypot(line[at] - line[at - 2], line[at + 1] - line[at - 1]);
    }
  }
  expect(length).toBeCloseTo(Math.hypot(4, 1), 0.7);
  expect(Math.max(...areas[1][0].filter((_, at) => at % 2 === 1))).toBeCloseTo(4, 5);
  expect(areas[2]).toEqual([]);
});

test('a lead is positive exactly where the class wins, ties and third classes included', () => {
  const rows = fc.array(fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 4, maxLength: 4 }));
  const check = fc.property(rows, fc.nat(3), (logits, label) => {
    const leads = leadsOf(Float32Array.from(logits.flat()), 4, label);
    for (const [row, own] of logits.entries()) {
      expect(leads[row] > 0).toBe(own.indexOf(Math.max(...own)) === label);
      expect(leads[row]).toBeCloseTo(own[label] - Math.max(...own.toSpliced(label, 1)));
    }
  });
  fc.assert(check, { seed: 1 });
});

test('the piles right of the line hold exactly the samples that the class wins, and none is lost', () => {
  const rows = fc.array(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 3, maxLength: 3 }), {
    minLength: 1,
  });
  const check = fc.property(rows, fc.integer({ min: 8, max: 28 }), (logits, bins) => {
    const [leads, all] = [leadsOf(Float32Array.from(logits.flat()), 3, 1), indices(logits.length)];
    const axis = leadAxis(leads, all, bins);
    const piles = pileUp(leads, all, axis);
    const won = all.filter((row) => logits[row].indexOf(Math.max(...logits[row])) === 1);
    expect(new Set(piles.slice(axis.below).flat())).toEqual(new Set(won));
    expect(piles.flat()).toHaveLength(all.length);
    expect(leadOfPosteriors(softmaxRows(logits.flat(), 3), 3, 0, 1)).toBeCloseTo(leads[0]);
  });
  fc.assert(check, { seed: 1 });
});
