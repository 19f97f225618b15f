/** What needs no Python. `npm run test:flower` runs the app itself. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { ALGORITHM_NAMES } from '../algorithms/registry';
import { experimentOf } from '../experiment/training/lab.testkit';
import { refusalOf } from '../flower/support';
import { indices } from '../math/arrays';
import { cli, scratchFile } from './cli.testkit';

test("a table's names stay in data/, each client gets its own rows, and nothing is overwritten", () => {
  const sites = ['=THEIRS east', 'THEIRS west'];
  const rows = indices(80).map(
    (row) => `${(row * 5) % 17},${(row * 7) % 13},${sites[Number(row >= 20)]},THEIRS ${row % 2}`,
  );
  const data = scratchFile('THEIRS.csv', ['THEIRS a,THEIRS b,site,THEIRS label', ...rows].join('\n'));
  const out = join(dirname(data), 'new', 'app');
  const flags = ['--data', data, '--label', 'THEIRS label', '--client', 'site'];
  expect(cli('flower', ...flags, '--out', out).status).toBe(0);

  const read = (path) => readFileSync(join(out, path));
  const code = readdirSync(out, { recursive: true }).filter(
    (path) => /\.\w+$/.test(path) && !path.startsWith('data'),
  );
  expect(code).toEqual(expect.arrayContaining(['fedrela.py', 'pyproject.toml', 'README.md']));
  expect(code.filter((path) => /THEIRS|\{\{/.test(read(path)))).toEqual([]);
  expect(String(read('pyproject.toml'))).toMatch(/^clients = 2$.*^tau = 5$/ms);

  // The experiment file beside it is the same experiment.
  const again = cli('run', join(out, 'data', 'experiment.json'), '--data', data, '--workers', '1', '--json');
  const sizes = JSON.parse(again.stdout).clientCounts.map(([a, b]) => a + b);
  expect(String(read('data/partitions.csv'))).toContain(
    `0,'=THEIRS east,${sizes[0]}\r\n1,THEIRS west,${sizes[1]}`,
  );
  for (const at of [0, 1])
    expect(strFromU8(unzipSync(read(`data/partition-${at}.npz`))['x.npy'], true)).toContain(
      `(${sizes[at]},2,)`,
    );

  expect(cli('flower', '--out', out)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/new or empty folder/),
  });
});

test('fedrela.py can be saved alone, beside other files but never over one', () => {
  const folder = dirname(scratchFile('client.py', ''));
  const save = (...more) => cli('flower', '--reallocator-only', '--out', folder, ...more);
  expect(save('--data', 'mine.csv')).toMatchObject({ status: 2, stderr: expect.stringMatching(/no data/) });
  expect(save().status).toBe(0);
  expect(readdirSync(folder)).toEqual(['client.py', 'fedrela.py']);
  expect(readFileSync(join(folder, 'fedrela.py'))).toEqual(readFileSync('src/flower/app/fedrela.py'));
  expect(save()).toMatchObject({ status: 2, stderr: expect.stringMatching(/there already/) });
});

test('an algorithm that Flower lacks is refused by name, and nothing is written', () => {
  const file = scratchFile('experiment.json', { algorithm: { name: 'moon' } });
  const out = join(dirname(file), 'app');
  expect(cli('flower', file, '--out', out)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no strategy for MOON/),
  });
  expect(existsSync(out)).toBe(false);
  const accepted = ALGORITHM_NAMES.filter((name) => !refusalOf(experimentOf({ 'algorithm.name': name })));
  expect(accepted).toEqual(['fedavg', 'fedprox', 'fedadam', 'dp-fedavg']);
});

test.each([
  [{ 'remedy.name': 'fedlc' }, /cannot run remedy.name = fedlc. It needs remedy.name = none/],
  [{ 'relabel.rule': 'random' }, /cannot run relabel.rule = random.*hands its moves to other samples/],
  [
    { 'data.source': 'fashion-mnist', 'model.kind': 'resnet', 'algorithm.name': 'fedadam' },
    /FedAdam.*running statistics/,
  ],
])('%j is refused, and not dropped', (choices, message) => {
  expect(refusalOf(experimentOf(choices))).toMatch(message);
});
