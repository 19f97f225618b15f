/** Small tables on which a bare accuracy misleads. */
import { expect, test } from 'vitest';
import { cli, scratchFile } from './cli.testkit';

const fixture = (name) => `src/cli/fixtures/misleading/${name}`;
const ALARMS = ['run', fixture('false-alarms.json'), '--data', fixture('false-alarms.csv')];
const ONE_ROW = ['--data', fixture('one-test-row.csv')];

test('a gain in recall comes with the false alarms that bought it', () => {
  const { baseline, fedrela, gain, ...result } = JSON.parse(cli(...ALARMS, '--json').stdout);
  expect(result).toMatchObject({ classes: ['rare', 'usual'], testCounts: [2, 18], clientCounts: [[2, 18]] });
  expect(result.parameters).toBe((result.features.length + 1) * 32 + 33 * 2);
  expect(baseline).toMatchObject({
    confusion: [
      [1, 1],
      [0, 18],
    ],
    falseAlarms: [0, 1],
  });
  expect(fedrela).toMatchObject({
    confusion: [
      [2, 0],
      [6, 12],
    ],
    precision: [25, 100],
    f1: [40, 80],
  });
  expect(fedrela.moves).toEqual({ toRare: fedrela.relabelled, betweenCommon: 0, fromRare: 0 });
  expect(gain.overall).toMatchObject({ value: expect.closeTo(8.33), testRows: 20, verdict: 'too-few' });

  const { stdout } = cli(...ALARMS);
  expect(stdout).toMatch(/Overall \(mean over classes\).* \+8\.3 .*too few test rows to tell/);
  expect(stdout).toContain('This test set cannot tell whether FedReLa helps.');
  expect(stdout).toMatch(/False alarms rise from 0 to 6.*F1 falls from 66\.7% to 40\.0%/);
});

test('nothing is said of one test row, and cross-validation tests every row once', () => {
  const { stdout } = cli('run', ...ONE_ROW);
  expect(stdout).toMatch(/^rare \(rare\) +3 +1 .*too few test rows to tell$/m);
  expect(stdout).toContain('--folds');

  const { folds, dataCounts, testCounts, fedrela } = JSON.parse(
    cli('run', ...ONE_ROW, '--folds', '3', '--json').stdout,
  );
  expect({ folds, dataCounts, testCounts }).toEqual({ folds: 3, dataCounts: [4, 36], testCounts: [4, 36] });
  expect(fedrela.confusion.map(([a, b]) => a + b)).toEqual([4, 36]);
});

test('clients too small for τ are named as the reason that nothing changed', () => {
  const { stdout, stderr } = cli('run', fixture('small-clients.json'), ...ONE_ROW);
  for (const text of [stdout, stderr]) expect(text).toMatch(/too small for τ = 5%.*takes 20 samples/);
});

test('a grid runs rivals, says what FedReLa adds to one, and gives each warning once', () => {
  const grid = scratchFile('grid.json', {
    version: 2,
    settings: { data: { source: 'long-tail', size: 200 }, training: { rounds: 5 } },
    seeds: [0, 1],
    branches: [
      { tau: 0, remedy: 'fedlc' },
      { tau: 50, remedy: 'fedlc' },
    ],
    rows: [{ name: 'Tail', settings: { algorithm: { name: 'fedetf' } } }],
  });
  const { stdout, stderr } = cli('grid', grid);
  expect(stdout).toMatch(/Tail: FedLC: overall +2 /);
  expect(stdout).toMatch(/Remedy alone.*\n(Tail: FedLC \+ FedReLa, τ = 50: .*\n){4}\n/);
  expect(stderr.match(/Note: Tail: FedETF offsets logits/g)).toHaveLength(1);
  expect(stderr.match(/Note: .*τ = 50: \d+\.\d% of all labels change/g)).toHaveLength(1);
});
