import { expect, test } from 'vitest';
import { treatmentOf } from '../../federation/treatment';
import { changeSetting, withControlNames } from './change';
import { readExperimentFile, writeExperimentFile } from './file';
import { readLink, writeLink } from './link';
import { keepValid, resolve, validate } from './schema';
import { readTreatment, writeTreatment } from './treatment-text';

test.each([
  [
    { 'clients.off': [1, 9] },
    'clients.count',
    8,
    { 'clients.off': [1] },
    /“Clients switched off” no longer holds 9, .* “Clients”/,
  ],
  [
    { 'relabel.round': 45 },
    'training.rounds',
    40,
    { 'relabel.round': 39 },
    /went from 45 to 39, .* “Rounds”/,
  ],
  [
    { 'relabel.veto': ['client:9', 'move:0-1'] },
    'clients.count',
    8,
    { 'relabel.veto': ['move:0-1'] },
    /no longer holds client:9/,
  ],
  [
    { 'data.source': 'long-tail', 'imbalance.kind': 'step', 'imbalance.minority': [2, 7] },
    'data.classes',
    6,
    { 'imbalance.minority': [2] },
    /no longer holds 7/,
  ],
  [
    { 'data.source': 'long-tail', 'imbalance.kind': 'step', 'imbalance.minority': [7] },
    'data.classes',
    6,
    {},
    /went from 7 to 1/,
  ],
  [
    { 'training.rounds': 99, 'relabel.round': 70 },
    'training.rounds',
    undefined,
    { 'relabel.round': 49 },
    /from 70 to 49/,
  ],
])('a setting that is ruled out keeps what it can, and says so: %j', (before, path, value, kept, note) => {
  const { choices, notes, problem } = changeSetting(before, path, value);
  expect(problem).toBeUndefined();
  expect(validate(choices)).toMatchObject(kept);
  expect(choices[path]).toBe(value);
  expect(notes).toEqual([expect.stringMatching(note)]);
});

test('a change that rules nothing out says nothing, and a refused one changes nothing', () => {
  const before = { 'algorithm.name': 'moon', 'algorithm.mu': 3, seed: 2 };
  expect(changeSetting(before, 'algorithm.name', 'fedprox')).toEqual({
    choices: { 'algorithm.name': 'fedprox', seed: 2 },
    notes: [],
  });
  const { choices, problem } = changeSetting(before, 'relabel.round', 50);
  expect(choices).toBe(before);
  expect(problem.message).toBe('“Re-label at round” must be less than “Rounds” (50), not 50.');
  expect(changeSetting(before, 'seed', -1).problem.message).toMatch(/^“Seed” must be/);
  expect(changeSetting(before, 'relabel.formula', 'q * x').problem).toMatchObject({
    position: 4,
    message: expect.stringMatching(/^“Formula” has a mistake at character 5: "x"/),
  });
});

test("naming the controls leaves users' text alone", () => {
  const own = 'data.test.csv, my/data.test and "training.rounds" in e.g. notes.txt';
  expect(withControlNames(`${own}. Check imbalance.ratio.`)).toBe(`${own}. Check “Imbalance ratio”.`);
});

const TREATED = {
  'relabel.tau': 12.5,
  'relabel.rule': 'formula',
  'relabel.formula': '(z >= t) * min(w + q, 1) / 2',
  'relabel.veto': ['kind:between-common', 'move:2-3', 'random:0.25'],
  'remedy.name': 'shift',
  'remedy.goal': 'f1',
};

test('vetoes and a formula travel in a link and a file', () => {
  const link = writeLink({ choices: TREATED, view: {} });
  expect(link).toContain('relabel.veto=kind:between-common/move:2-3/random:0.25');
  expect(readLink(link)).toEqual({ choices: TREATED, view: {}, problems: [] });
  const file = new TextEncoder().encode(writeExperimentFile(TREATED));
  expect(validate(readExperimentFile(file, 'file'))).toMatchObject(TREATED);
});

test.each([
  [['move:1'], /relabel.veto holds "move:1". It must be a list of selectors/],
  [['random:1.5'], /holds "random:1.5"/],
  ['client:1', /relabel.veto must be a list/],
  [['move:0-4'], /relabel.veto holds move:0-4, but the classes are 0 to 3/],
  [['client:10'], /the clients are 0 to 9/],
  [Array(10_001).fill('client:1'), /limit of 10,000/],
])('bad veto %# is named', (veto, message) => {
  expect(keepValid({ 'relabel.veto': veto }).problems[0].message).toMatch(message);
});

test('a treatment is read back from its text, whatever the experiment has become', () => {
  const other = resolve({ 'relabel.rule': 'random', 'remedy.name': 'fedlc', 'relabel.veto': ['client:1'] });
  for (const treatment of [TREATED, {}].map((choices) => treatmentOf(resolve(choices)))) {
    expect(readTreatment(writeTreatment(treatment), other)).toEqual(treatment);
  }
  expect(readTreatment('20', other)).toEqual({
    rule: 'random',
    tau: 20,
    remedy: 'fedlc',
    veto: ['client:1'],
  });
  for (const bad of [undefined, '', 'x', '101', '5;magic', '5;fedrela;seed=1', '5;formula;formula=q*'])
    expect(readTreatment(bad, other)).toBeUndefined();
});
