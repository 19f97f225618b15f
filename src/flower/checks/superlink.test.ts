/** The app on Flower's real programs. The slow ones run under `npm run test:flower full`. */
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test, vi } from 'vitest';
import { cli, scratchFile } from '../../cli/cli.testkit';
import { withLab } from '../../cli/node-lab';
import { writeExperimentFile } from '../../experiment/settings/file';
import { experimentOf, SMALL } from '../../experiment/training/lab.testkit';
import { expectOurResults, PYTHON, savedWeights } from './flower.testkit';

const TWO_OF_THREE = { ...SMALL, 'clients.count': 3, 'clients.participation': 0.6, 'training.epochs': 3 };

function exportApp(choices) {
  const file = scratchFile('experiment.json', writeExperimentFile(choices));
  const folder = join(dirname(file), 'an app');
  expect(cli('flower', file, '--out', folder).status).toBe(0);
  return folder;
}

const launch = (folder, args, signal) =>
  promisify(execFile)(PYTHON, [join(folder, 'one_machine.py'), ...args], { signal });

/** Flower starts the server in a session of its own, where it would outlive a killed group by some seconds. */
function withDescendants(root) {
  const listed = String(execFileSync('ps', ['-A', '-o', 'pid=,ppid='])).matchAll(/(\d+) +(\d+)/g);
  const processes = [...listed].map(([, pid, parent]) => [Number(pid), Number(parent)]);
  const below = (own) => [own, ...processes.flatMap(([pid, parent]) => (parent === own ? below(pid) : []))];
  return below(root);
}

function killIfAlive(pid) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

function expectOurs(folder, choices) {
  const experiment = experimentOf(choices);
  return withLab({ workers: 1 }, async (lab) =>
    expectOurResults(folder, await lab.prepare(experiment, 'simd'), experiment),
  );
}

test('on a SuperLink with three SuperNodes, the app gives our weights and our tables', async ({ signal }) => {
  // Every turn starts Python and PyTorch anew, so each arm gets one round. parity.test.ts has longer runs.
  const choices = { ...TWO_OF_THREE, 'training.rounds': 1, 'relabel.round': 0 };
  const folder = exportApp(choices);
  const { stdout } = await launch(folder, ['--run-config', 'tau=20'], signal);

  expect(stdout.replaceAll('\r', '')).toBe(await expectOurs(folder, { ...choices, 'relabel.tau': 20 }));
  const logs = readdirSync(join(folder, 'results')).filter((name) => name.endsWith('.log'));
  const logged = logs.map((name) => readFileSync(join(folder, 'results', name), 'utf8')).join('');
  expect(logs).toHaveLength(4);
  expect(new Set(logged.match(/[\w.]+(?=:\d{4,5}\b)/g))).toEqual(new Set(['127.0.0.1']));
});

test.runIf(process.env.FLOWER_FULL).for([
  ['in the simulation engine', ['--simulate'], 40],
  ['on SuperNodes', [], 4],
])(
  '%s, a killed run goes on to our results, and τ = 0 is the baseline',
  async ([, args, rounds], { signal }) => {
    const choices = {
      ...TWO_OF_THREE,
      'algorithm.name': 'fedadam',
      'training.rounds': rounds,
      'training.epochs': 1,
      'relabel.round': 1,
      'relabel.tau': 20,
    };
    const folder = exportApp(choices);
    const first = spawn(PYTHON, [join(folder, 'one_machine.py'), ...args], { signal, stdio: 'ignore' });
    const history = () => readFileSync(join(folder, 'results', 'rounds.csv'), 'utf8');
    await vi.waitFor(() => expect(history()).toMatch(/^fedrela,2,/m), { timeout: 900_000, interval: 100 });
    for (const pid of withDescendants(first.pid)) killIfAlive(pid);
    await once(first, 'exit');
    const before = history();
    expect(before).not.toContain(`fedrela,${rounds},`);

    await launch(folder, args, signal);
    // Each line has its seconds, which a round that was trained again would not repeat.
    expect(history().slice(0, before.length)).toBe(before);
    await expectOurs(folder, choices);

    await launch(folder, [...args, '--run-config', 'tau=0'], signal);
    const [, baseline, fedrela] = savedWeights(folder);
    expect(fedrela).toEqual(baseline);
  },
);
