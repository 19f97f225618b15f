import { expect, test } from 'vitest';
import { changeView, DEFAULT_VIEW, isHistoryStep, leaving, readView, writeView } from './view';

test('a view is typed, and is written as it was read', () => {
  const texts = { page: 'story', step: '3', round: '12', hide: 'header,details', flips: '4,9', gap: '2.5' };
  expect(readView(texts)).toMatchObject({
    step: 'round',
    round: 12,
    hide: ['header', 'details'],
    flips: [4, 9],
    gap: 2.5,
  });
  expect(writeView(readView(texts))).toEqual(texts);
});

test('what is no such value, or no key, gives way to the default, which is not written', () => {
  const nonsense = {
    round: '-1',
    client: '2.5',
    step: 'x',
    present: 'yes',
    gap: '',
    colour: 'red',
    constructor: '1',
  };
  expect(readView(nonsense)).toEqual(DEFAULT_VIEW);
  expect(writeView(readView({ page: 'lab' }))).toEqual({});
});

test('a step opens by its id or its number, and older keys open the nearest view', () => {
  expect(readView({ step: 'flip' })).toEqual(readView({ step: '5' }));
  expect(readView({ pair: '6,0', dots: 'threshold' })).toMatchObject({ class: 0, map: 'tanh' });
});

test('another experiment drops what points into this one', () => {
  expect(writeView(leaving('experiment', readView({ page: 'inspect', sample: '7', class: '1' })))).toEqual({
    page: 'inspect',
  });
});

test.each([
  [{}, { page: 'story' }, true],
  [{}, { panel: 'boundary' }, true],
  [{ panel: 'boundary' }, { panel: undefined }, false],
  [{}, { round: 3, sample: 7 }, false],
])('from %o, %o is a step in history: %s', (from, changes, isStep) => {
  const view = changeView({}, from);
  expect(isHistoryStep(view, changeView(view, changes))).toBe(isStep);
});
