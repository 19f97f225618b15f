import { expect, test } from 'vitest';
import { paperPresets } from './presets';

test("the paper's steps cut the first classes, and CLIMB's its own on equal clients", () => {
  const stepOf = (classes, algorithm) =>
    paperPresets(classes, algorithm).Imbalance.find(({ title }) => title === 'Step: 30% minority, ratio 20')
      .choices;
  expect(stepOf(10, 'fedavg')).toMatchObject({
    'imbalance.minority': [0, 1, 2],
    'clients.split': 'independent',
  });
  expect(stepOf(10, 'climb')).toMatchObject({
    'imbalance.minority': [0, 2, 4],
    'clients.split': 'equal-size',
  });
  expect(stepOf(2, 'climb')['imbalance.minority']).toEqual([0]);
});
