import { expect, test } from 'vitest';
import { describeBasis, describeSites } from '../findings/sites';
import { accuracyOf } from './metrics';
import { addPairs, outcomeOf, pairArms } from './outcome';
import { bySite, worstFirst } from './sites';

const digits = (text, Kind = Uint16Array) => Kind.from(text, Number);
function pairsOf(labels, before, after, more = {}) {
  const arms = [before, after].map((given) => accuracyOf(digits(given), digits(labels), 2, []));
  return pairArms({ test: { labels: digits(labels) }, ...more }, ...arms);
}
const RUN = ['00001111', '00000001', '00110111'];
const clients = {
  clientNames: ['north', 'south', 'empty'],
  clientCounts: [
    [9, 1],
    [1, 3],
    [0, 0],
  ],
};

test('without test rows of its own, a client is tested at its own mix', () => {
  // The recalls go from 100% and 25% to 50% and 75%.
  const sites = bySite(clients, pairsOf(...RUN));
  expect(sites).toMatchObject([
    { name: 'north', basis: 'weighted', before: 92.5, after: 52.5, gain: { value: -40 } },
    { name: 'south', basis: 'weighted', before: 43.75, after: 68.75, gain: { value: 25 } },
    undefined,
  ]);
  expect(worstFirst(sites.toReversed()).map(({ name }) => name)).toEqual(['north', 'south']);
  expect(describeBasis(worstFirst(sites))).toMatch(/^No client has test samples of its own/);
  expect(describeSites(worstFirst(sites))).toBe('No client clearly gains or loses.');
});

test('a client with test rows is tested on them, over all folds', () => {
  const pairs = pairsOf(...RUN, { clients: { ofTestSample: Int32Array.of(0, -1, 0, -1, 0, 0, 0, -1) } });
  const sites = bySite(clients, pairs);
  expect(sites[0]).toMatchObject({ basis: 'own', testRows: 5, before: 40, after: 60 });
  expect(describeBasis(worstFirst(sites))).toMatch(/One marked “weighted” has none/);
  const twice = pairs.map((pair) => addPairs([pair, pair]));
  expect(bySite(clients, twice)[0]).toMatchObject({ testRows: 10, before: 40, after: 60 });
});

test('a hundred rows of one patient are no more evidence than that patient', () => {
  const run = ['1', '0', '1'].map((digit) => digit.repeat(300));
  const ofTestSample = Uint32Array.from({ length: 300 }, (_, row) => 7 * (row % 3));
  const ownRows = { clients: { ofTestSample: new Int32Array(300) } };
  const [byRow, byPatient] = [{}, { rowGroups: { ofTestSample } }].map((groups) =>
    pairsOf(...run, { ...ownRows, ...groups }),
  );
  expect([byRow, byPatient].map((pairs) => outcomeOf(pairs, [1]).verdict)).toEqual(['gain', 'too-few']);
  expect([byRow, byPatient].map((pairs) => bySite(clients, pairs)[0].verdict)).toEqual(['gain', 'too-few']);
  expect(outcomeOf([addPairs([byPatient[1], byPatient[1]])], [0]).verdict).toBe('too-few');
});
