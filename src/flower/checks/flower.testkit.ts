import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { runReport } from '../../cli/run-report';
import { largestDifference } from '../../experiment/training/lab.testkit';
import { runArms } from '../../experiment/training/run';
import { treatmentOf } from '../../federation/treatment';
import { toStateDict } from '../network';

export const PYTHON = process.env.FLOWER_PYTHON;

/** What a line of Python prints, as JSON. */
export function askPython(code, ...args) {
  return JSON.parse(
    execFileSync(PYTHON, ['-c', `import json, sys, numpy; ${code}`, ...args], { maxBuffer: 1e8 }),
  );
}

/** The three state dicts that the server saved, each array flat. */
export function savedWeights(folder) {
  const files = ['shared', 'baseline', 'fedrela'].map((arm) => join(folder, 'results', `${arm}.npz`));
  const code =
    'print(json.dumps([{k: v.ravel().tolist() for k, v in numpy.load(f).items()} for f in sys.argv[1:]]))';
  return askPython(code, ...files);
}

/** Holds a finished run on Flower against ours: the weights at the fork and of both arms, and the tables. */
export async function expectOurResults(folder, federation, experiment, tolerance = 1e-5) {
  const { relabel, training } = experiment;
  const arms = await runArms(federation, experiment);
  const branch = (await federation.forkAt(relabel.round, relabel.variant)).branch(treatmentOf(experiment));
  const ours = [
    await federation.baseline.weightsAt(relabel.round),
    await federation.baseline.weightsAt(training.rounds),
    await branch.weightsAt(training.rounds),
  ];
  expect(largestDifference(ours[1], ours[2]), 'the arms differ').toBeGreaterThan(100 * tolerance);
  for (const [at, theirs] of savedWeights(folder).entries()) {
    const state = Object.entries(toStateDict(federation.deployment.plan.model, ours[at]));
    const errors = state.map(([name, { values }]) => largestDifference(values, theirs[name]));
    expect(Math.max(...errors), `stage ${at}`).toBeLessThan(tolerance);
  }
  // Ours may have a table by client, and go on with sentences on what to conclude.
  const table = readFileSync(join(folder, 'results', 'table.txt'), 'utf8').replaceAll('\r', '');
  expect(table).toMatch(/labels changed at τ = [\d.]+\.\n$/);
  const report = runReport(arms, experiment).replace(/^Accuracy by client.*?\n\n/ms, '');
  expect(table).toBe(`${report}\n`.slice(0, table.length));
  return table;
}
