import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { runReport } from '../../cli/run-report';
import { largestDifference } from '../../experiment/training/lab.testkit';
import { runArms } from '../../experiment/training/run';
import { splitOffsets } from '../../federation/offsets';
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
  const { model } = federation.deployment.plan;
  // Ours keeps a logit shift after the weights, and the app adds it to the last bias.
  const { weights, offsets } = splitOffsets(model, await branch.weightsAt(training.rounds));
  const shifted = weights.map((weight, at) => weight + (offsets[at - model.head.classifier.biasAt] ?? 0));
  const ours = [
    await federation.baseline.weightsAt(relabel.round),
    await federation.baseline.weightsAt(training.rounds),
    shifted,
  ];
  expect(largestDifference(ours[1], ours[2]), 'the arms differ').toBeGreaterThan(100 * tolerance);
  for (const [at, theirs] of savedWeights(folder).entries()) {
    const state = Object.entries(toStateDict(model, ours[at]));
    const errors = state.map(([name, { values }]) => largestDifference(values, theirs[name]));
    expect(Math.max(...errors), `stage ${at}`).toBeLessThan(tolerance);
  }
  // A choice's table comes first in theirs. Ours may have one by client. Both go on with sentences of their own.
  const table = readFileSync(join(folder, 'results', 'table.txt'), 'utf8').replaceAll('\r', '');
  const shared = (text) => /^Accuracy \(recall\).*?labels changed at τ = [\d.]+\./ms.exec(text)[0];
  expect(shared(table)).toBe(shared(runReport(arms, experiment).replace(/^Accuracy by client.*?\n\n/ms, '')));
  expect(Number(/^Vetoes forbade (\d+)/m.exec(table)?.[1] ?? 0)).toBe(arms.fedrela.vetoed);
  return table;
}
