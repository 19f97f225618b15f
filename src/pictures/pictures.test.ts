import { expect, test } from 'vitest';
import { dot, indices, norm } from '../math/arrays';
import { pairPicture } from './class-pair';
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

test('the class-pair view puts the logit difference across, and the rest of the features up', () => {
  const across = [-3, -1, 1, 3];
  const rest = [1, -1, -1, 1];
  const before = {
    logits: Float32Array.from(across.flatMap((margin, row) => [0, row === 1 ? 9 : -9, margin])),
    features: Float32Array.from(across.flatMap((margin, row) => [10 * margin, margin + rest[row]])),
  };
  const request = { pair: [0, 2], samples: { count: 4 }, anchorCount: 4 };
  const { baseline, heights } = pairPicture(request, before, before);
  expect([...baseline.margins]).toEqual(across);
  expect([...baseline.winners]).toEqual([0, 1, 2, 2]);
  expect(Math.abs(dot(heights, rest)) / norm(heights) / norm(rest)).toBeCloseTo(1, 6);
});
