import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { cli, scratchFile } from '../../cli/cli.testkit';
import { withLab } from '../../cli/node-lab';
import { writeExperimentFile } from '../../experiment/settings/file';
import { experimentOf, SMALL } from '../../experiment/training/lab.testkit';
import { expectOurResults, PYTHON } from './flower.testkit';

test('on a SuperLink with three SuperNodes, the app gives our weights and our tables', async ({ signal }) => {
  // Every turn starts Python and PyTorch anew, so each arm gets one round. parity.test.ts has longer runs.
  const choices = {
    ...SMALL,
    'clients.count': 3,
    'training.rounds': 1,
    'training.epochs': 3,
    'relabel.round': 0,
  };
  const file = scratchFile('experiment.json', writeExperimentFile(choices));
  const folder = join(dirname(file), 'an app');
  expect(cli('flower', file, '--out', folder).status).toBe(0);

  const args = [join(folder, 'one_machine.py'), '--run-config', 'tau=20'];
  const { stdout } = await promisify(execFile)(PYTHON, args, { signal });

  const experiment = experimentOf({ ...choices, 'relabel.tau': 20 });
  const table = await withLab({ workers: 1 }, async (lab) =>
    expectOurResults(folder, await lab.prepare(experiment, 'simd'), experiment),
  );
  expect(stdout.replaceAll('\r', '')).toBe(table);
  const logs = readdirSync(join(folder, 'results')).filter((name) => name.endsWith('.log'));
  const logged = logs.map((name) => readFileSync(join(folder, 'results', name), 'utf8')).join('');
  expect(logs).toHaveLength(4);
  expect(new Set(logged.match(/[\w.]+(?=:\d{4,5}\b)/g))).toEqual(new Set(['127.0.0.1']));
});
