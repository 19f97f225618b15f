import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { countLabels, mean } from '../math/arrays';
import { cli, scratchFile } from './cli.testkit';

const TRIAL_DATA = '../shared/data';
const short = () => scratchFile('short.json', { training: { rounds: 2 }, model: { hidden: [8] } });

test('--json prints one value of the promised shape, the same on any number of workers', () => {
  const [one, three] = ['1', '3'].map((workers) => cli('run', '--json', '--workers', workers).stdout);
  expect(three).toBe(one);
  const result = JSON.parse(one);
  expect(result).toMatchObject({
    classes: ['A', 'B', 'C', 'D'],
    dataCounts: [1000, 1000, 1000, 1000],
    trainCounts: [1000, 50, 1000, 50],
  });
  for (const { overall, perClass, groups } of [result.baseline, result.fedrela]) {
    expect(overall).toBeCloseTo(mean(perClass));
    expect(groups).toEqual({
      majority: mean([perClass[0], perClass[2]]),
      minority: mean([perClass[1], perClass[3]]),
    });
  }
  expect(cli('run').stdout).toContain(`${result.fedrela.relabelled} of 2100 labels changed at τ = 5.`);
});

test('--data reads a folder of IDX files', () => {
  const { classes, trainCounts } = JSON.parse(
    cli('run', short(), '--data', 'public/fashion-mnist', '--json').stdout,
  );
  expect(classes[0]).toBe('T-shirt/top');
  expect(trainCounts).toEqual([50, 1000, 50, 1000, 50, 1000, 1000, 1000, 1000, 1000]);
});

test('--data reads a table, and a class too small to test is null', () => {
  const rows = Array.from(
    { length: 60 },
    (_, row) => `${row === 0 ? 'lone' : row % 3 ? 'many' : 'few'},${(row * 7) % 11},${(row % 3) + 0.5}`,
  );
  const table = scratchFile('table.csv', ['kind,a,b', ...rows].join('\n'));
  const { classes, features, baseline } = JSON.parse(
    cli('run', '--data', table, '--label', 'kind', '--json').stdout,
  );
  expect(features).toEqual(['a', 'b']);
  expect(baseline.perClass[classes.indexOf('lone')]).toBeNull();
  expect(baseline.overall).toBeGreaterThan(90);
});

test('saved labels give the same result when they are loaded, and relabel reads the saved posteriors', () => {
  const [labels, posteriors] = ['labels.csv', 'q.csv'].map((name) => scratchFile(name, ''));
  const settings = (relabel) =>
    scratchFile('run.json', { training: { rounds: 10 }, relabel, remedy: { name: 'fedlc' } });
  const run = (...args) => JSON.parse(cli('run', ...args, '--json').stdout);
  const saved = run(
    settings({ tau: 20, veto: ['move:0-1'] }),
    '--save-labels',
    labels,
    '--save-posteriors',
    posteriors,
  );
  const loaded = run(settings({ tau: 1 }), '--new-labels', labels);
  expect(saved.fedrela.vetoed).toBeGreaterThan(0);
  expect(loaded).toEqual({ ...saved, fedrela: { ...saved.fedrela, vetoed: 0 } });

  const linesOf = (path) => readFileSync(path, 'utf8').trim().split('\r\n');
  expect(linesOf(labels)[0]).toBe('sample,client,label,new_label');
  expect(linesOf(labels)).toHaveLength(1 + saved.fedrela.relabelled);
  expect(linesOf(posteriors)[0]).toBe('sample,client,label,A,B,C,D');
  const { clients } = JSON.parse(cli('relabel', posteriors, '--tau', '0', '--json').stdout);
  for (const { client, labels } of clients)
    expect(countLabels(labels, 4)).toEqual(saved.clientCounts[client]);
  expect(clients.flatMap(({ rows }) => rows)).toHaveLength(2100);
});

test("a formula's values that are no chances get a note", () => {
  const relabel = { rule: 'formula', formula: 'sqrt(z - t) * 2' };
  const { stderr } = cli('run', scratchFile('own.json', { training: { rounds: 3 }, relabel }));
  expect(stderr).toMatch(/outside 0 to 1 for \d.*gives no number for \d/s);
});

test.for([
  ['tabular/winequality-red.csv', [10, 53, 681, 638, 199, 18]],
  ['tabular/hypothyroid.arff', [3481, 194, 95, 2]],
])('runs on %s', ([file, counts], { skip }) => {
  skip(!existsSync(TRIAL_DATA), 'the trial data is not beside the project');
  expect(JSON.parse(cli('run', '--data', `${TRIAL_DATA}/${file}`, '--json').stdout).dataCounts).toEqual(
    counts,
  );
});

test.each([
  [() => ['run', 'nowhere.json'], /nowhere.json: there is no such file/],
  [() => ['run', 'src'], /src is a folder/],
  [
    () => ['run', scratchFile('bad.json', { clients: { count: 201 } })],
    /clients.count must be a whole number from 1 to 200/,
  ],
  [
    () => ['run', scratchFile('own.json', { data: { source: 'table', file: 'wine.csv' } })],
    /give wine.csv with --data/,
  ],
  [
    () => ['run', scratchFile('wild.json', { training: { learningRate: 100 } })],
    /diverged.*lower learning rate/,
  ],
  [() => ['run', '--workers', '0'], /--workers.*from 1 to 64/],
  [() => ['run', '--label', 'x'], /--label names a column of a table/],
  [() => ['run', '--folds'], /Cross-validation is for a table/],
  [
    () => ['run', '--new-labels', scratchFile('new.csv', 'sample,new_label\n0,B\n9999,B')],
    /row 3.*no sample "9999"/,
  ],
  [
    () => ['run', '--save-labels', 'same.csv', '--save-posteriors', 'same.csv'],
    /reads or writes that file already/,
  ],
  [() => ['run', '--folds', '--save-labels', 'labels.csv'], /cannot be used with/],
  [() => ['run', scratchFile('veto.json', { relabel: { veto: ['sample:4000'] } })], /samples are 0 to 3999/],
  [
    () => ['run', scratchFile('own.json', { relabel: { formula: 'q * (w' } })],
    /relabel.formula .* character 7/,
  ],
  [() => ['runn'], /no command "runn"/],
])('bad input %# ends with status 2 and its cause', (args, message) => {
  const { status, stdout, stderr } = cli(...args());
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
