import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { summarise } from '../experiment/grid/summary';
import { cli, scratchFile, startCli } from './cli.testkit';

const GRID = 'src/experiment/grid/fixtures/grid-v1.json';
const RESULTS = readFileSync('src/experiment/grid/fixtures/grid-v1.results.json', 'utf8');

test('results that version 1 saved are opened whole, and nothing is run again', () => {
  const out = scratchFile('results.json', RESULTS);
  const { stdout, stderr } = cli('grid', GRID, '--out', out, '--json');
  expect(stderr).toMatch(/^9 of 9 results are already in .*\n$/);
  expect(JSON.parse(stdout)).toEqual(JSON.parse(RESULTS));
});

test('a killed grid resumes, and ends with the numbers of single runs', async () => {
  const settings = { data: { size: 3000 } };
  const grid = scratchFile('grid.json', {
    settings,
    seeds: [0, 1, 2, 3],
    branches: [{ tau: 5 }, { tau: 9 }],
    rows: [{ name: 'Blobs' }],
  });
  const first = startCli('grid', grid);
  first.stderr.on('data', (text) => /Saved 2 of/.test(text) && first.kill('SIGKILL'));
  await once(first, 'exit');

  const { stdout, stderr } = cli('grid', grid, '--json');
  const kept = Number(/^(\d+) of 12/.exec(stderr)[1]);
  expect(kept).toBeGreaterThanOrEqual(2);
  expect(kept).toBeLessThan(12);
  expect(stderr.match(/Saved/g)).toHaveLength(12 - kept);

  const single = JSON.parse(
    cli('run', scratchFile('one.json', { ...settings, relabel: { tau: 9 } }), '--json').stdout,
  );
  expect(JSON.parse(stdout).cells.find(({ seed, tau }) => seed === 0 && tau === 9)).toMatchObject(
    single.fedrela,
  );
});

test.each([
  [RESULTS.replace('"version":1', '"version":2'), /version 2, from a newer/],
  [RESULTS.replace('"dataHash":""', '"dataHash":"0badc0de"'), /results for other data/],
  [RESULTS.slice(0, 300), /not valid JSON/],
  ['{"notes":"mine"}', /does not hold a grid's results/],
])('a results file that cannot be resumed is refused and left untouched (%#)', (content, message) => {
  const out = scratchFile('results.json', content);
  expect(cli('grid', GRID, '--out', out)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readFileSync(out, 'utf8')).toBe(content);
});

test.each([
  [{ rows: [] }, /at rows/],
  [{ rows: [{ name: 'a', branches: [{ rule: 'magic' }] }] }, /rows.0.branches.0.rule/],
  [{ rows: [{ name: 'a' }, { name: 'a' }] }, /two rows named "a"/],
  [{ rows: [{ name: 'a', settings: { clients: { count: 0 } } }] }, /clients.count/],
])('the grid %j is refused', (grid, message) => {
  expect(cli('grid', scratchFile('grid.json', grid))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('gains are paired by seed', () => {
  const cell = (seed, rule, overall) => ({
    row: 'r',
    seed,
    rule,
    tau: null,
    settings: `seed=${seed}`,
    overall,
    groups: {},
    lastTen: { overall: overall / 2, groups: {} },
    relabelled: 0,
  });
  const cells = [cell(0, 'none', 10), cell(1, 'none', 50), cell(1, 'no-z', 53), cell(0, 'no-z', 11)];
  const [{ measures }] = summarise(cells);
  expect(measures.overall.baseline.mean).toBe(30);
  expect(measures.overall.gain).toEqual({ mean: 2, deviation: Math.SQRT2 });
  // Both seeds gain, but two seeds so far apart settle nothing.
  expect(measures.overall.verdict).toBe('unclear');
  expect(summarise(cells, { lastTen: true })[0].measures.overall.gains).toEqual([1.5, 0.5]);
});
