import { expect, test } from 'vitest';
import { generateScene } from '../../../data/scenes';
import { resolve } from '../../../experiment/settings/schema';
import { populate } from '../../../experiment/setup/population';
import { describeSituation } from './situation';

test.each([
  [{}, /^Federated learning: 10 clients .* Classes B and D are rare. Can FedReLa's false labels help\?$/],
  [{ 'data.source': 'long-tail' }, /Classes F, G and H are rare/],
  [{ 'clients.off': [3] }, /: 9 clients/],
  [{ 'imbalance.ratio': 1 }, /No class is rare/],
  [{ 'relabel.tau': 0, 'remedy.name': 'fedlc' }, /Can FedLC help/],
])('%j', (choices, sentence) => {
  const experiment = resolve(choices);
  const population = populate(generateScene(experiment.data, 0), experiment);
  expect(describeSituation({ population, experiment })).toMatch(sentence);
});
