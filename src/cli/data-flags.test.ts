import { expect, test } from 'vitest';
import { cli, scratchFile } from './cli.testkit';

const field = (name) => `src/data/fixtures/field/${name}`;
const total = (counts) => counts.reduce((a, b) => a + b);

function run(...flags) {
  const { stdout, stderr } = cli(
    'run',
    scratchFile('short.json', { training: { rounds: 2 } }),
    ...flags,
    '--workers',
    '1',
    '--json',
  );
  expect(stdout, stderr).not.toBe('');
  return { ...JSON.parse(stdout), stderr };
}

test('--data repeats, and --test says which file is for testing', () => {
  const [train, held] = ['train', 'test'].map((name) => field(`train-test/${name}.csv`));
  const sizes = ({ dataCounts, testCounts }) => [total(dataCounts), total(testCounts)];
  expect(sizes(run('--data', train, '--data', held))).toEqual([28, 12]);
  expect(sizes(run('--data', held, '--test', train))).toEqual([12, 28]);
  const sites = run('--data', field('one-file-per-site'), '--test', field('one-file-per-site/hill.csv'));
  expect([sites.clientCounts.map(total), total(sites.testCounts)]).toEqual([[12, 12], 12]);
});

test('a small folder of images trains on all that it has, and says that no imbalance was added', () => {
  const { classes, dataCounts, trainCounts, stderr } = run('--data', field('image-folders'));
  expect([classes, dataCounts, trainCounts]).toEqual([
    ['rare', 'usual'],
    [3, 5],
    [2, 4],
  ]);
  expect(stderr).toContain('No imbalance was added');
});

test('the bundle holds the Parquet reader and its codecs', () => {
  expect(run('--data', 'src/data/fixtures/saved/plants-zstd.parquet')).toMatchObject({
    label: 'kind',
    features: ['size', 'soil'],
  });
});

test('relabel takes labels from a file of their own, counted from 1', () => {
  const outputs = scratchFile('q.csv', `${'0.9,0.1\n'.repeat(3)}0.2,0.8\n`);
  const { stdout, stderr } = cli(
    'relabel',
    outputs,
    '--labels',
    scratchFile('truth.txt', '1\n1\n1\n2\n'),
    '--tau',
    '0',
    '--json',
  );
  expect([JSON.parse(stdout).clients[0].labels, stderr]).toEqual([
    [0, 0, 0, 1],
    expect.stringContaining('count from 1'),
  ]);
});

test('a saved plan gives the same numbers in any order of the files, and a flag corrects one thing in it', () => {
  const flags = (...names) =>
    names.flatMap((name) => ['--data', field(`site-named-like-a-role/${name}.csv`)]);
  const short = scratchFile('short.json', { version: 3, training: { rounds: 2 } });
  const { stdout } = cli(
    'plan',
    short,
    ...flags('north', 'south', 'val_de_grace'),
    '--exclude',
    'rate',
    '--json',
  );
  expect(JSON.parse(stdout).data).toMatchObject({
    label: 'outcome',
    client: 'each-file',
    test: ['none'],
    exclude: ['rate'],
  });
  const saved = (...args) =>
    cli('run', scratchFile('saved.json', stdout), ...args, '--workers', '1', '--json');
  const [folder, loose] = [
    saved('--data', field('site-named-like-a-role')),
    saved(...flags('val_de_grace', 'south', 'north')),
  ];
  expect([loose.stdout, loose.stderr]).toEqual([folder.stdout, expect.not.stringMatching(/differ/)]);
  expect(folder.stderr).toMatch(/val_de_grace.csv +24 +client val_de_grace/);
  const corrected = JSON.parse(
    saved('--data', field('site-named-like-a-role'), '--test', 'south.csv').stdout,
  );
  expect([corrected.clientNames, total(corrected.testCounts), corrected.features]).toEqual([
    ['north', 'val_de_grace'],
    24,
    ['level'],
  ]);
});
