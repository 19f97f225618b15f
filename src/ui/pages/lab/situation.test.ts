import { expect, test } from 'vitest';
import { generateScene } from '../../../data/scenes';
import { populate } from '../../../experiment/population';
import { resolve } from '../../../experiment/settings/schema';
import { describeSituation } from './situation';

test.each([
  [{}, /^10 clients .* B and D are rare: 50 samples against 1,000. At round 30, FedReLa has/],
  // 1,000 / 50^(c / 7) for the last three classes is 61, 34 and 20.
  [{ 'data.source': 'long-tail' }, /F, G and H are rare: 20 to 61 samples against 1,000/],
  [{ 'clients.off': [3] }, /^9 clients/],
  [{ 'relabel.rule': 'random' }, /a control .* picked by chance/],
])('%j', (choices, sentence) => {
  const experiment = resolve(choices);
  const population = populate(generateScene(experiment.data, 0), experiment);
  expect(describeSituation({ population, experiment })).toMatch(sentence);
});
