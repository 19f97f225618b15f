import { expect, test } from 'vitest';
import { compare, comparisonTable } from './compare';

const goal = { work: 'Step', peer: 'Other', reach: 10 };

test('the sides take turns, and their medians leave out the warm-up', async () => {
  const calls = [];
  const side = (name, times) => async () => {
    calls.push(name);
    return times.shift();
  };
  const result = await compare(goal, side('ours', [900, 1, 50, 2]), side('peer', [900, 30, 10, 20]), {
    turns: 3,
  });
  expect(result).toEqual({ ...goal, oursMs: 2, peerMs: 20 });
  expect(calls.join(' ')).toBe('ours peer ours peer ours peer ours peer');
});

test('the table says which goals are met, missed or skipped, and why', () => {
  const lines = comparisonTable([
    { ...goal, oursMs: 2, peerMs: 20 },
    { ...goal, oursMs: 2, peerMs: 19 },
    { ...goal, skipped: 'It is absent.' },
  ]).split('\n');
  expect(lines.slice(1).map((line) => line.replace(/ +/g, ' '))).toEqual([
    'Step Other 2 20 10× 10× met',
    'Step Other 2 19 9.5× 10× missed',
    'Step Other 10× skipped',
    'Skipped: It is absent.',
  ]);
});
