import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomStream } from '../../../math/random';
import { quota } from '../../../relabel/equations';
import { ratesAt, scoreClient, seededDraws, thresholdsAt } from '../../../relabel/reallocator';
import { layOutColumn, zOf } from './column';
import { placeOf, poseAt, tauFor } from './pose';
import { referenceLabels } from './shown-client';

const columns = fc
  .record({
    seed: fc.nat(1000),
    rows: fc.integer({ min: 1, max: 400 }),
    classes: fc.integer({ min: 2, max: 12 }),
    size: fc.record({
      width: fc.integer({ min: 320, max: 1200 }),
      height: fc.integer({ min: 130, max: 600 }),
    }),
    hasPictures: fc.boolean(),
  })
  .map(({ seed, rows, classes, size, hasPictures }) => {
    const random = randomStream(seed, 'batches');
    const labels = Uint16Array.from({ length: rows }, () => Math.floor(classes * random() ** 2));
    const posteriors = Float64Array.from({ length: rows * classes }, () => random() ** 6);
    const scores = scoreClient(posteriors, labels, classes, 'paper');
    const moved = referenceLabels({ scores, draws: seededDraws(seed, [...labels.keys()]), rule: 'fedrela' });
    return layOutColumn(
      { scores, target: seed % classes, rule: 'fedrela', isTerse: seed % 2 === 0 },
      moved,
      size,
      hasPictures,
    );
  });

test('every dot stays in its lane, and at the last stage one past the threshold stands as high as its ρ', () => {
  const check = fc.property(
    columns,
    fc.integer({ min: 0, max: 50 }),
    fc.integer({ min: 0, max: 10 }),
    (column, tau, halves) => {
      const { scores, target, laneOf, left, right } = column;
      const cut = thresholdsAt(scores, tau)[target];
      const rates = ratesAt(scores, tau);
      const faults = [...scores.labels.keys()].filter((row) => {
        const { top, height, floor, rise } = laneOf[scores.labels[row]];
        const { x, y } = placeOf(column, poseAt(halves / 2, cut, 'fedrela'), row);
        const chance = (floor - placeOf(column, poseAt(5, cut, 'fedrela'), row).y) / rise;
        const isInLane = x >= left && x <= right && y >= top && y <= top + height;
        return (
          !isInLane ||
          (zOf(column, row) > cut && Math.abs(chance - rates[row * scores.classes + target]) > 1e-9)
        );
      });
      expect(faults).toEqual([]);
    },
  );
  fc.assert(check, { seed: 1, numRuns: 60 });
});

test('a threshold dropped at any z lets through exactly the samples to its right', () => {
  const check = fc.property(columns, fc.double({ min: 0, max: 5, noNaN: true }), (column, z) => {
    const rows = [...column.scores.labels.keys()];
    expect(quota(tauFor(column, z), rows.length)).toBe(rows.filter((row) => zOf(column, row) > z).length);
  });
  fc.assert(check, { seed: 1, numRuns: 60 });
});
