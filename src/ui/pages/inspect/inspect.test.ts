import { expect, test } from 'vitest';
import { accuracyOf } from '../../../experiment/results/metrics';
import { pairArms } from '../../../experiment/results/outcome';
import { resolve } from '../../../experiment/settings/schema';
import { treatmentOf } from '../../../federation/treatment';
import { writeVeto } from '../../../relabel/veto';
import { readView, writeView } from '../../state/view';
import { fatesIn, movesByKind, movesIn } from './behind';
import { referenceOf, referencesOf } from './references';
import { whoGainsAndLoses } from './words';

test('a cell holds the test samples that were broken, fixed, or wrong both times', () => {
  const labels = Uint16Array.of(0, 0, 0, 0, 0, 0, 1);
  const before = Uint16Array.of(0, 0, 1, 1, 2, 0, 0);
  const after = Uint16Array.of(0, 1, 0, 1, 1, 2, 1);
  const fates = (row, column) => fatesIn({ row, column }, labels, before, after);
  expect(fates(0, 1)).toEqual({ broken: [1], fixed: [2], wrong: [3, 4] });
  expect(fates(0, 0)).toEqual({ broken: [1, 5], fixed: [2], wrong: [3, 4] });
  expect(fates(1, 0)).toEqual({ broken: [], fixed: [6], wrong: [] });
});

test('moves are grouped under the veto that would forbid them', () => {
  const moves = ['01', '20', '20', '12', '02', '02', '02'].map(([from, to]) => ({ from: +from, to: +to }));
  const counted = (sets) => sets.map(({ veto, moves }) => `${writeVeto(veto)} ${moves.length}`);
  expect(counted(movesIn({ row: 1, column: 0 }, moves))).toEqual(['move:1-0 0', 'move:0-1 1']);
  expect(counted(movesIn({ row: 0, column: 0 }, moves))).toEqual(['move:0-2 3', 'move:2-0 2', 'move:0-1 1']);
  expect(counted(movesByKind(moves, [2]))).toEqual([
    'kind:to-rare 4',
    'kind:between-common 1',
    'kind:from-rare 2',
  ]);
});

/** Each class has 200 test samples, of which so many are right before and after. */
function answerFor(names, hits) {
  const labels = Uint16Array.from({ length: 200 * names.length }, (_, row) => Math.floor(row / 200));
  const [before, after] = [0, 1].map((arm) => {
    const predicted = labels.map((label, row) =>
      row % 200 < hits[label][arm] ? label : Number(label === 0),
    );
    return accuracyOf(predicted, labels, names.length, []);
  });
  return whoGainsAndLoses(names, pairArms({ test: { labels } }, before, after));
}

test('the answer names losses first, the largest first, and no change that could be chance', () => {
  const names = ['Coat', 'Shirt', 'Bag', 'Sandal'];
  const hits = [
    [180, 160],
    [20, 120],
    [150, 151],
    [190, 130],
  ];
  expect(answerFor(names, hits)).toBe(
    'Sandal (−30.0 points) and Coat (−10.0) lose. Shirt (+50.0 points) gains.',
  );
  expect(answerFor(['A', 'B'], hits.slice(1))).toBe('No class clearly loses. Class A (+50.0 points) gains.');
  expect(answerFor(['A', 'B'], [hits[2], hits[2]])).toBe('No class clearly gains or loses.');
});

test('the reference shows what the user last did, until they choose one that is on offer', () => {
  const [plain, vetoed] = [{}, { 'relabel.veto': ['client:1'] }].map((choices) => resolve(choices));
  const of = (experiment, pinned?, hasFile = false) => ({
    experiment,
    pinned: pinned && treatmentOf(pinned),
    hasFile,
  });
  expect(referenceOf(of(plain), 'random')).toBe('baseline');
  expect(referenceOf(of(vetoed))).toBe('unvetoed');
  expect(referenceOf(of(vetoed), 'random')).toBe('random');
  expect(referenceOf(of(vetoed, plain))).toBe('pin');
  expect(referenceOf(of(plain, plain))).toBe('baseline');
  expect(referencesOf(of(vetoed, undefined, true))).toEqual(['baseline', 'run']);
});

test.each([
  [{ move: '5,7' }, { cell: '5,7', matrix: 'moves' }],
  [
    { move: '5,7,client', client: '3' },
    { cell: '5,7', matrix: 'moves', client: '3' },
  ],
  [{ confusion: 'baseline' }, { matrix: 'before', against: 'baseline' }],
  [{ panel: 'confusion' }, { panel: 'matrix', matrix: 'after', against: 'baseline' }],
  [
    { panel: 'confusion-difference', confusion: 'fedrela' },
    { panel: 'matrix', against: 'baseline' },
  ],
  [
    { panel: 'pin-difference', pin: '5' },
    { panel: 'matrix', against: 'pin', pin: '5' },
  ],
  [
    { panel: 'pin', pin: '5' },
    { panel: 'changes', against: 'pin', pin: '5' },
  ],
  [
    { panel: 'sample', sample: '9' },
    { panel: 'sample-card', sample: '9' },
  ],
  [{ panel: 'sample-list' }, { panel: 'samples' }],
  [
    { panel: 'client-table', sort: '-weight' },
    { panel: 'client-table', sort: '-samples' },
  ],
  [
    { panel: 'ranking', sort: 'flagged' },
    { panel: 'ranking', sort: 'flagged' },
  ],
])('an older link with %o opens %o', (old, nearest) => {
  const opened = writeView(readView({ page: 'inspect', ...old }));
  expect(opened).toEqual({ page: 'inspect', ...nearest });
  expect(writeView(readView(opened))).toEqual(opened);
});
