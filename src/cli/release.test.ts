/** What commit f79619f answered. Never record these again: they are the promise that version 1 keeps its numbers. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runWith } from '../experiment/lab.testkit';
import { readLink } from '../experiment/settings/link';
import { resolve as resolveChoices } from '../experiment/settings/schema';
import { cli, scratchFile } from './cli.testkit';

const fixture = (name) => resolve('src/cli/fixtures/release-1', name);
const recorded = (name) => JSON.parse(readFileSync(fixture(name), 'utf8'));
const answer = (...args) => JSON.parse(cli(...args, '--json').stdout);

const GRID = 'src/experiment/grid/fixtures/grid-v1.json';

test.each(recorded('runs.json'))('run: $name', ({ experiment, data, result }) => {
  const file = scratchFile('experiment.json', experiment);
  expect(answer('run', file, ...(data ? ['--data', fixture(data)] : []))).toMatchObject(result);
});

test.each(recorded('links.json'))('the link #$link', async ({ link, result }) => {
  expect(await runWith(readLink(link).choices, 1)).toMatchObject(result);
});

test.each(recorded('relabel.json'))('relabel $args', ({ args, result }) => {
  expect(answer('relabel', fixture('posteriors.csv'), ...args)).toMatchObject(result);
});

/** A cell's link may be spelt in a later version, as long as it means the same. */
const byMeaning = ({ cells, ...rest }) => ({
  ...rest,
  cells: cells.map((cell) => ({ ...cell, settings: resolveChoices(readLink(cell.settings).choices) })),
});

test('a grid', () => {
  const out = `${scratchFile('empty', '')}.json`;
  expect(byMeaning(answer('grid', GRID, '--out', out))).toMatchObject(byMeaning(recorded('grid.json')));
});

test('a grid goes on from the results that it saved, and trains only what they lack', () => {
  const saved = { ...recorded('grid.json'), hardware: '' };
  const out = scratchFile('results.json', { ...saved, cells: saved.cells.slice(0, -1) });
  const { stdout, stderr } = cli('grid', GRID, '--out', out, '--json');
  expect(stderr).toContain('8 of 9 results are already');
  expect(JSON.parse(stdout).cells.slice(0, -1)).toEqual(saved.cells.slice(0, -1));
  expect(byMeaning(JSON.parse(stdout))).toMatchObject(byMeaning(saved));
  expect(cli('grid', GRID, '--out', out).stdout).toMatch(/FedAvg: Oracle.*overall +2 /);
});

test('the library', async () => {
  const { reallocate } = await import(pathToFileURL(resolve('dist/node/index.js')).href);
  for (const { input, result } of recorded('library.json')) expect(reallocate(input)).toMatchObject(result);
});
