import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cifarRecord, fileOf, tar } from '../data/files.testkit';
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

test('a CIFAR baseline that version 1 saved is given the groups of the branch that is trained now', () => {
  const batch = (name, each) =>
    fileOf(
      `${name}.bin`,
      Buffer.concat(Array.from({ length: 10 * each }, (_, row) => cifarRecord(row % 10))),
    );
  const archive = scratchFile('cifar.tar', '');
  writeFileSync(
    archive,
    tar([batch('test_batch', 1), ...[1, 2, 3, 4, 5].map((at) => batch(`data_batch_${at}`, 10))]),
  );
  const settings = {
    imbalance: { kind: 'long-tail', ratio: 50 },
    clients: { count: 2 },
    model: { kind: 'mlp', hidden: [4] },
    training: { rounds: 2 },
    relabel: { round: 1 },
  };
  const grid = scratchFile('grid.json', { settings, rows: [{ name: 'CIFAR' }] });
  const resume = (...more) => cli('grid', grid, '--data', archive, '--json', ...more);
  const fresh = JSON.parse(resume().stdout);

  // The classes keep 50, 32, 20, 13, 8, 5, 3, 2, 1 and 1 rows. The first six hold under 95%, so the seventh,
  // which version 1 put in the tail, is medium.
  const perClass = [90, 80, 70, 60, 50, 40, 30, 20, 10, 0];
  const { titles, ...baseline } = fresh.cells[0];
  const old = { ...baseline, perClass, groups: { head: 80, medium: 50, tail: 15 } };
  const out = scratchFile('results.json', { ...fresh, cells: [old] });
  const { stdout, stderr } = resume('--out', out);
  expect(stderr).toContain('corrected in 1 saved result,');
  expect(JSON.parse(stdout).cells).toEqual([
    { ...old, titles, groups: { head: 80, medium: 45, tail: 10 } },
    fresh.cells[1],
  ]);
  expect(resume('--out', out).stderr).not.toContain('corrected');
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
  const { perClient: _, ...arm } = single.fedrela;
  expect(JSON.parse(stdout).cells.find(({ seed, tau }) => seed === 0 && tau === 9)).toMatchObject(arm);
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
