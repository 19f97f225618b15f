import { expect, test } from 'vitest';
import { classGroups } from '../../data/imbalance';
import { measuresOf, rareClasses } from '../setup/groups';
import { accuracyOf } from './metrics';
import { countMoves } from './moves';
import { outcomeOf, pairArms } from './outcome';

const digits = (text) => Uint16Array.from(text, Number);
const pairsOf = (labels, before, after, classes) =>
  pairArms(
    { test: { labels: digits(labels) } },
    ...[before, after].map((given) => accuracyOf(digits(given), digits(labels), classes, [])),
  );

test('precision, F1 and false alarms are those worked out by hand', () => {
  const pairs = pairsOf('0000001122', '0000000020', '0011031121', 4);
  expect(outcomeOf(pairs, [1])).toMatchObject({
    before: { recall: 0, precision: null, f1: 0, falseAlarms: 0 },
    after: { recall: 100, precision: 40, f1: expect.closeTo(57.14), falseAlarms: 3 },
  });
  // Class 3 has no test row, but a row is taken for it.
  expect(outcomeOf(pairs, [1, 2, 3])).toMatchObject({
    testRows: 4,
    fewestRows: 2,
    after: { recall: 75, precision: expect.closeTo(42.86), f1: expect.closeTo(61.9), falseAlarms: 4 },
    gain: { value: 50 },
  });
  expect(outcomeOf(pairs, [3])).toBeUndefined();
  expect(pairs[0]).toMatchObject({ rows: 6, won: 0, lost: 3 });
});

test.each([
  [4, 3, 0, 'too-few'],
  [1000, 55, 45, 'unclear'],
  [1000, 80, 20, 'gain'],
  [1000, 20, 80, 'loss'],
  [12, 11, 0, 'gain'],
])('of %i rows, %i won and %i lost is %s', (rows, won, lost, verdict) => {
  const [before, after] = ['1'.repeat(won) + '0'.repeat(lost), '0'.repeat(won) + '1'.repeat(lost)];
  const pairs = pairsOf('0'.repeat(rows), before.padEnd(rows, '0'), after.padEnd(rows, '0'), 2);
  expect(outcomeOf(pairs, [0]).verdict).toBe(verdict);
});

test('what version 1 saved cannot be paired', () => {
  const saved = { overall: 50, perClass: [50], groups: {} };
  expect(pairArms({ test: { labels: digits('00') } }, saved, saved)).toBeUndefined();
});

test.each([
  [[1655, 295, 176], { kind: 'none' }, 'Rare 1,2; Common 0', [1, 2]],
  [[8, 40, 511, 478, 149, 14], { kind: 'none' }, 'Rare 0,5; Medium 1,4; Common 2,3', [0, 5]],
  [[100, 99, 98, 97], { kind: 'none' }, 'Smallest 3; Largest 0,1,2', [3]],
  [[70, 30], { kind: 'none' }, '', [1]],
  [[50, 50], { kind: 'none' }, '', []],
  [[100, 5], { kind: 'step', minority: [1] }, 'Rare 1; Common 0', [1]],
  [[100, 100], { kind: 'step', minority: [1] }, 'Chosen 1; Other 0', [1]],
])('the groups of %j under %j are named truly', (trainCounts, imbalance, expected, rare) => {
  const population = { trainCounts, groups: classGroups(trainCounts, imbalance) };
  const groups = measuresOf(population).slice(0, -1);
  expect(groups.map(({ title, classes }) => `${title} ${classes}`).join('; ')).toBe(expected);
  expect(rareClasses(population)).toEqual(rare);
});

test('each move is of one kind', () => {
  const moves = ['02', '12', '23', '01', '10', '30'].map(digits).map(([from, to]) => ({ from, to }));
  expect(countMoves(moves, [2, 3])).toEqual({ toRare: 3, betweenCommon: 2, fromRare: 1 });
});
