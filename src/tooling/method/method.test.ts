import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { measureCase } from './measure';
import { CASES, readResults, SEEDS } from './results';
import { METHOD_PAGE, withTables } from './tables';

test("the method's tables are those of the saved measurements, whole", () => {
  const [page, results] = [readFileSync(METHOD_PAGE, 'utf8'), readResults()];
  expect(results.map(({ title, seed }) => [title, seed])).toEqual(
    CASES.flatMap(({ title }) => SEEDS.map((seed) => [title, seed])),
  );
  expect(withTables(page, results.slice(1))).not.toBe(page);
  expect(withTables(page, results)).toBe(page);
});

test('the product still measures what was saved', async () => {
  expect(await measureCase(CASES[0], 0)).toEqual(readResults()[0]);
});
