import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { randomStream } from '../math/random';
import { cli, scratchFile } from './cli.testkit';

function table(name, rows, seed, { rareShare = 0.1, offset = 0 } = {}) {
  const random = randomStream(seed, 'scene');
  const lines = Array.from({ length: rows }, () => {
    const isRare = random() < rareShare;
    const value = () => (offset + random() + random() + 0.4 * Number(isRare)).toFixed(4);
    return `${value()},${value()},${isRare ? 'ill' : 'well'}`;
  });
  return scratchFile(name, ['a,b,label', ...lines].join('\n'));
}

const short = () => scratchFile('short.json', { version: 2, training: { rounds: 9 } });

test.each(['balanced', 'f1'])('another test file leaves the choice for %s as it was', (goal) => {
  const train = table('train.csv', 400, 0);
  const [first, second] = [
    table('test.csv', 100, 1),
    table('test.csv', 170, 2, { rareShare: 0.7, offset: 0.5 }),
  ].map((file) =>
    JSON.parse(cli('choose', short(), '--data', train, '--test', file, '--goal', goal, '--json').stdout),
  );
  const without = (key, { candidates, rivals }) =>
    [...candidates, ...rivals].map(({ [key]: _, ...rest }) => rest);
  expect(first).toMatchObject({ goal, chosen: second.chosen });
  expect(first.chosen).toBeGreaterThan(0);
  expect(first.candidates[0]).toEqual({
    tau: 0,
    relabelled: 0,
    estimate: expect.any(Number),
    test: expect.any(Number),
  });
  expect(without('test', first)).toEqual(without('test', second));
  expect(without('estimate', first)).not.toEqual(without('estimate', second));
});

test('it prints the choice with its cost, and its report holds the command that repeats it', () => {
  const [data, report] = [table('ward.csv', 400, 0), scratchFile('report.html', '')];
  const { stdout, status } = cli('choose', short(), '--data', data, '--label', 'label', '--report', report);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^τ = \d+ .* chosen$/m);
  expect(stdout).toMatch(/Logit shift alone.*strength/);
  expect(stdout).toMatch(/Balanced softmax alone/);
  expect(readFileSync(report, 'utf8')).toMatch(/fedrela-lab choose .*--data .*ward\.csv.* --label label/);
});

test.each([
  [() => ['--goal', 'best'], /balanced, f1/],
  [() => [scratchFile('own.json', { relabel: { rule: 'formula', formula: 'q * w' } })], /τ plays no part/],
  [() => ['--report', 'nowhere/report.html'], /there is no folder nowhere/],
])('bad input %# ends with status 2 and its cause', (args, message) => {
  const { status, stdout, stderr } = cli('choose', ...args());
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
});
