import fc from 'fast-check';
import { expect, test } from 'vitest';
import { originOf } from '../../data/dataset';
import { fileOf } from '../../data/files.testkit';
import { load } from '../../data/planning/plan.testkit';
import { resolve } from '../settings/schema';
import { populate } from './population';

/** A copy has a visit's values under another patient's id, so that the two kinds of tie chain. */
function visitsOf(sizes: number[], copied: number[]) {
  const rows = sizes.flatMap((size, patient) =>
    Array.from({ length: size }, (_, visit) => ({
      patient,
      level: `${patient}.${visit}5`,
      outcome: (patient + (visit >> 2)) % 3,
    })),
  );
  return [...rows, ...copied.map((at, copy) => ({ ...rows[at % rows.length], patient: 1000 + copy }))];
}

const csvOf = (name, rows) => fileOf(name, [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'));

/** Where each patient's rows, and each set of copies, ended up. */
function placesOf(dataset, rowsOfFile, split = 'independent') {
  const { clientRows } = populate(dataset, resolve({ 'data.source': 'table', 'clients.split': split }));
  const places = new Map();
  const note = (sample, side, place) => {
    const { file, row } = originOf(dataset, sample, side);
    const { patient, level } = rowsOfFile[file][row];
    for (const key of [patient, level]) places.set(key, new Set([...(places.get(key) ?? []), place]));
  };
  for (const [client, rows] of clientRows.entries()) for (const sample of rows) note(sample, 'train', client);
  for (const sample of dataset.test.labels.keys()) note(sample, 'test', 'test');
  return [...places.values()];
}

test('a patient and every copy are in one place, in any split and any fold', async () => {
  const cases = fc.tuple(
    fc.array(fc.integer({ min: 2, max: 7 }), { minLength: 15, maxLength: 30 }),
    fc.array(fc.nat(), { maxLength: 8 }),
    fc.constantFrom('independent', 'cut', 'equal-size'),
    fc.nat(99),
  );
  const property = fc.asyncProperty(cases, async ([sizes, copied, split, seed]) => {
    const rows = visitsOf(sizes, copied);
    const files = [csvOf('t.csv', rows)];
    const folds = await Promise.all(
      [0, 1, 2].map((index) => load(files, { fold: { index, count: 3 } }, seed)),
    );
    for (const dataset of [await load(files, {}, seed), ...folds]) {
      expect(placesOf(dataset, { 't.csv': rows }, split).filter(({ size }) => size > 1)).toEqual([]);
      expect(new Set(dataset.test.labels).size).toBe(3);
    }
    expect(folds.flatMap(({ origins }) => [...origins.test.row]).sort((a, b) => a - b)).toEqual([
      ...rows.keys(),
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test("where the user's files split a patient, the test set stays whole and the leak is mended or said", async () => {
  const rows = visitsOf(Array(30).fill(4), []);
  const rowsOfFile = {
    'north.csv': rows.slice(0, 49),
    'south.csv': rows.slice(49, 98),
    'test.csv': rows.slice(98),
  };
  const files = Object.entries(rowsOfFile).map(([name, own]) => csvOf(name, own));
  const mended = await load(files);
  expect([mended.train.count, mended.test.count]).toEqual([96, 22]);
  expect(placesOf(mended, rowsOfFile).filter(({ size }) => size > 1)).toEqual([]);
  expect(mended.notices.join(' ')).toMatch(/Left out 2 training rows.*Moved 1 row/);
  const kept = await load(files, { overlap: 'keep' });
  expect([kept.train.count, kept.notices.join(' ')]).toEqual([
    98,
    expect.stringContaining('That leak makes accuracy look better'),
  ]);
});
