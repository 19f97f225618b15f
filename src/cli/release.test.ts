/** What each release answered. Never record these again: they are the promise that its users keep their numbers. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readLink } from '../experiment/settings/link';
import { resolve as resolveChoices } from '../experiment/settings/schema';
import { runWith } from '../experiment/training/lab.testkit';
import { cli, scratchFile } from './cli.testkit';

const RELEASES = [
  {
    commit: 'f79619f',
    folder: 'release-1',
    grid: 'src/experiment/grid/fixtures/grid-v1.json',
    posteriors: ['./posteriors.csv'],
  },
  {
    commit: '695b65a',
    folder: 'release-2',
    grid: 'src/cli/fixtures/release-2/grid-file.json',
    posteriors: [],
  },
];

const answer = (...args) => JSON.parse(cli(...args, '--json').stdout);
const library = () => import(pathToFileURL(resolve('dist/node/index.js')).href);

/**
 * The one correction: the interval of several classes together padded each class, and was too wide. Its ends and
 * its verdict may differ from a release's. Its value may not, nor may anything of a single class.
 */
function butGroupIntervals(result) {
  if (!result.gain) return result;
  const isOfOneClass = ({ low, high }) =>
    result.gain.perClass?.some((one) => one?.low === low && one.high === high);
  const kept = (gain) =>
    !gain || isOfOneClass(gain) ? gain : { value: gain.value, testRows: gain.testRows };
  const groups = Object.entries(result.gain.groups).map(([name, gain]) => [name, kept(gain)]);
  const gain = { ...result.gain, overall: kept(result.gain.overall), groups: Object.fromEntries(groups) };
  return { ...result, gain };
}

/** A cell's link may be spelt in a later version, as long as it means the same. */
const byMeaning = ({ version, cells, ...rest }) => ({
  ...rest,
  cells: cells.map((cell) => ({
    ...butGroupIntervals(cell),
    settings: resolveChoices(readLink(cell.settings).choices),
  })),
});

describe.each(RELEASES)('release $commit', ({ folder, grid, posteriors }) => {
  const fixture = (name) => resolve('src/cli/fixtures', folder, name);
  const recorded = (name) => JSON.parse(readFileSync(fixture(name), 'utf8'));
  const withPaths = (args) => args.map((arg) => (arg.startsWith('.') ? fixture(arg) : arg));

  test.each(recorded('runs.json'))('run: $name', ({ experiment, data, args = [], result }) => {
    const flags = data ? ['--data', fixture(data)] : withPaths(args);
    expect(answer('run', scratchFile('experiment.json', experiment), ...flags)).toMatchObject(
      butGroupIntervals(result),
    );
  });

  test.each(recorded('links.json'))('the link #$link', async ({ link, result }) => {
    expect(await runWith(readLink(link).choices, 1)).toMatchObject(butGroupIntervals(result));
  });

  test.each(recorded('relabel.json'))('relabel $args', ({ args, result }) => {
    expect(answer('relabel', ...withPaths([...posteriors, ...args]))).toMatchObject(result);
  });

  test('a grid', () => {
    const out = `${scratchFile('empty', '')}.json`;
    const results = answer('grid', grid, '--out', out);
    expect(results.version).toBe(recorded('grid.json').version);
    expect(byMeaning(results)).toMatchObject(byMeaning(recorded('grid.json')));
  });

  test('a grid goes on from the results that it saved, and trains only what they lack', () => {
    const saved = { ...recorded('grid.json'), hardware: '' };
    const out = scratchFile('results.json', { ...saved, cells: saved.cells.slice(0, -1) });
    const { stdout, stderr } = cli('grid', grid, '--out', out, '--json');
    expect(stderr).toContain(`${saved.cells.length - 1} of ${saved.cells.length} results are already`);
    expect(JSON.parse(stdout).cells.slice(0, -1)).toEqual(saved.cells.slice(0, -1));
    expect(byMeaning(JSON.parse(stdout))).toMatchObject(byMeaning(saved));
    expect(cli('grid', grid, '--out', out).stdout).toMatch(/FedAvg: Oracle.*overall +2 /);
  });

  test('the library', async () => {
    const { reallocate } = await library();
    for (const { input, result } of recorded('library.json')) expect(reallocate(input)).toMatchObject(result);
  });
});

test('the library still has every export', async () => {
  const released = JSON.parse(readFileSync('src/cli/fixtures/release-2/exports.json', 'utf8'));
  expect(Object.keys(await library())).toEqual(expect.arrayContaining(released));
});
