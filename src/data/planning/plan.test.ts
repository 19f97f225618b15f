import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { randomStream } from '../../math/random';
import { fileOf, fixture } from '../files.testkit';
import { allNotices } from '../plan';
import { corrected } from './corrections';
import { planTable, readTable, tableDataset } from './plan.testkit';

const random = randomStream(0, 'display');
const pick =
  (...values) =>
  () =>
    values[Math.floor(random() * values.length)];
const whole = (low, high) => () => low + Math.floor(random() * (high - low + 1));
const real = () => (random() * 10).toFixed(2);

/** 120 rows from a function for each column. A list has no header. */
function tableOf(columns) {
  const rows = Array.from({ length: 120 }, (_, row) => Object.values(columns).map((cell) => cell(row)));
  return readTable(
    fileOf('t.csv', [...(Array.isArray(columns) ? [] : [Object.keys(columns)]), ...rows].join('\n')),
  );
}

const roles = ({ columns }) =>
  columns.map(({ role, type }) => (role === 'feature' ? type : role).replace('left out', '-')).join(' ');

describe('guesses', () => {
  it.each([
    [
      'a label first, before measurements',
      [whole(1, 3), real, real, whole(300, 1600)],
      'label numeric numeric numeric',
    ],
    ['letters before small counts', [pick(...'ABCDEF'), whole(0, 15), whole(0, 15)], 'label numeric numeric'],
    ['text before a yes or no', [pick('north', 'south'), real, whole(0, 1)], 'category numeric label'],
    ['a label first and a year last', [pick('fir', 'oak'), real, whole(2007, 2009)], 'label numeric numeric'],
    ['long ids, then the label', [whole(8e5, 9e7), pick('M', 'B'), real, real], '- label numeric numeric'],
    [
      'only text, no header',
      [pick('x', 'o'), pick('x', 'o', 'b'), pick('win', 'loss')],
      'category category label',
    ],
    ['only text, with a header', { sky: pick('sun', 'rain'), play: pick('yes', 'no') }, 'category label'],
    ['codes with a word', [pick(2, 3, 4, '5more'), real, pick('good', 'bad')], 'category numeric label'],
    ['coordinates', { x: whole(0, 9), y: whole(0, 9), colour: pick('red', 'blue') }, 'numeric numeric label'],
    [
      'numbers as names',
      { 400: real, 410: real, 420: real, kind: pick('a', 'b') },
      'numeric numeric numeric label',
    ],
    [
      'a passenger list',
      {
        PassengerId: (row) => row + 1,
        Survived: whole(0, 1),
        Name: (row) => `"Doe, J${row}"`,
        Ticket: (row) => (row % 4 ? 3000 + row : `PC ${row}`),
        Age: pick(4, 22, 38, ''),
        Embarked: pick(...'SCQ'),
      },
      '- label - - numeric category',
    ],
    [
      'dates, constants and gaps',
      {
        day: (row) => `2020-01-${1 + (row % 9)}`,
        unit: () => 'kg',
        note: () => '',
        target: whole(0, 1),
        size: real,
      },
      '- - - label numeric',
    ],
    [
      'ids that repeat',
      { client: whole(1, 4), store_id: whole(1, 5), 'body mass index': whole(18, 40), label: whole(0, 1) },
      'client category numeric label',
    ],
    [
      "a bank's clients",
      { client_id: (row) => 7 * row, income: whole(2e4, 9e4), label: whole(0, 1) },
      '- numeric label',
    ],
    [
      'a named first column of large numbers',
      { income: whole(2e4, 9e4), age: whole(20, 70), bought: whole(0, 1) },
      'numeric numeric label',
    ],
  ])('%s', async (_, columns, expected) => {
    const plan = planTable(await tableOf(columns));
    expect([roles(plan), plan.rows, plan.problems]).toEqual([expected, 120, []]);
  });

  it('tells of each guess and omission', async () => {
    const kind = (row) => (row === 0 ? 'rare' : row === 5 ? '?' : ['fir', 'oak'][row % 2]);
    const table = await tableOf({
      id: (row) => row,
      sex: pick('male', 'Male'),
      size: pick(1, 2, 'NA'),
      copy: kind,
      kind,
    });
    expect(allNotices(planTable(table, {}))).toEqual([
      'Guessed that the label is column "kind".',
      'Left out 1 row without a label: row 7.',
      expect.stringMatching(/Too small to test.*"rare" \(1 row\)/),
      'Left out column "id" because it looks like an id or a row number.',
      expect.stringMatching(/^Filled \d+ missing values .* column "size"/),
      'In column "sex", "Male" and "male" count as different values.',
      expect.stringMatching(/exact copies.*so few values that different samples must look alike/),
      expect.stringMatching(/read straight from column "copy"/),
    ]);
  });
});

describe('the label', () => {
  const labelOf = ({ columns }) => columns.find(({ role }) => role === 'label')?.name;
  const leaksOf = ({ questions }) =>
    questions.find(({ text }) => text.includes('gives the answer away'))?.answers[0].correction.columns ?? [];
  const sometimes = (every) => (row) => Number(row % every === 0);

  it.each([
    ['label-name-beats-last.csv', 'relapse', { 0: 25, 1: 5 }, []],
    ['pixels-label-first.csv', 'column 1', { 0: 10, 1: 10, 2: 10 }, []],
    ['text-label-then-score.csv', 'column 5', { calm: 24, flood: 8, probe: 8 }, []],
    ['label-then-cause-flags.csv', 'pump_failure', { 0: 32, 1: 8 }, ['cause_a', 'cause_b']],
    ['infinity-cells.csv', 'Label', { usual: 24, odd: 6 }, []],
  ])('of %s is %s', async (name, label, counts, leaks) => {
    const plan = planTable(await readTable(fixture(`field/${name}`)));
    expect([labelOf(plan), plan.problems]).toEqual([label, []]);
    expect(Object.fromEntries(plan.classes.map((one) => [one.name, one.count]))).toEqual(counts);
    expect(leaksOf(plan)).toEqual(leaks);
  });

  it.each([
    [
      'rare flags without a common name',
      'broke',
      {
        grade: pick(...'LMH'),
        heat: real,
        broke: sometimes(5),
        wear: sometimes(10),
        power: sometimes(15),
        luck: (row) => Number(row === 7),
      },
    ],
    [
      'a flag for a few of the cases',
      'scam',
      { how: pick('cash', 'card'), sum: real, scam: sometimes(4), caught: (row) => Number(row === 8) },
    ],
    [
      'flags among the features',
      'fell',
      { sex: pick('f', 'm'), smoker: whole(0, 1), size: real, diabetic: sometimes(7), fell: sometimes(9) },
    ],
    [
      'one-hot features after it',
      'tree',
      { tree: pick('fir', 'oak', 'ash'), size: real, soil_a: sometimes(2), soil_b: (row) => row % 2 },
    ],
    [
      'a count after it',
      'left',
      { age: whole(18, 60), left: pick('Yes', 'No', 'No'), pay: real, years: whole(0, 17) },
    ],
    [
      'an even split first',
      'left',
      { sex: (row) => 'fm'[row % 2], pay: real, left: sometimes(5), span: real, size: real },
    ],
    [
      'a flag first and codes last',
      'stage',
      { id: (row) => row, male: whole(0, 1), size: real, stage: whole(0, 2) },
    ],
    [
      'a name that holds "label"',
      'attack_label',
      { size: real, attack_label: whole(0, 1), span: real, port: whole(20, 443) },
    ],
    [
      'its causes, before measurements',
      'broke',
      {
        wear: sometimes(10),
        power: (row) => Number(row % 10 === 5),
        broke: sometimes(5),
        speed: real,
        heat: real,
      },
    ],
  ])('is found beside %s', async (_, label, columns) => {
    expect(labelOf(planTable(await tableOf(columns)))).toBe(label);
  });

  it('names both columns of a close call, until one is chosen', async () => {
    const table = await tableOf({ smoker: sometimes(4), size: real, region: pick('north', 'south', 'west') });
    const [{ text, answers }] = planTable(table).questions;
    expect(text).toMatch(/label is column "region", but it could as well be column "smoker"/);
    const chosen = planTable(table, corrected({}, planTable(table), answers[1].correction));
    expect([labelOf(chosen), allNotices(chosen).join(' ')]).toEqual([
      'smoker',
      expect.not.stringContaining('label'),
    ]);
  });

  it('is given away by a finer class, a cut-off score or a note on the cases, and by nothing else', async () => {
    const label = sometimes(4);
    const table = await tableOf({
      attack: (row) => (label(row) ? ['dos', 'scan'][(row / 4) % 2] : 'none'),
      risk: (row) => (label(row) + random() * 0.9).toFixed(3),
      repair: (row) => (label(row) ? real() : ''),
      near: (row) => (label(row) + random() * 1.5).toFixed(3),
      flag: sometimes(7),
      label,
    });
    expect(leaksOf(planTable(table))).toEqual(['attack', 'risk', 'repair']);
  });

  it('counts infinities as missing, and says so', async () => {
    const { notices } = planTable(await readTable(fixture('field/infinity-cells.csv')));
    expect(notices).toEqual([
      expect.stringMatching(/Filled 3 missing values.*Infinity counts as missing.*2 cells/),
    ]);
  });
});

describe('choices', () => {
  const columns = {
    id: (row) => row,
    site: pick('a', 'b'),
    dose: whole(1, 3),
    size: real,
    class: whole(0, 1),
  };

  it('override every guess', async () => {
    const choices = {
      label: 'SITE',
      client: '5',
      include: ['id'],
      exclude: ['column 4'],
      categorical: ['dose'],
    };
    expect(roles(planTable(await tableOf(columns), choices))).toBe('numeric label category - client');
  });

  it('mean "guess" when empty', async () => {
    const table = await tableOf(columns);
    expect(planTable(table, { label: '', client: '', include: [] })).toEqual(planTable(table));
  });

  it.each([
    [{ label: 'colour' }, /no column "colour" to use as the label. Its columns are "id", "site"/],
    [{ label: 0 }, /no column "0"/],
    [{ label: 'size' }, /holds measurements/],
    [{ label: 'id' }, /no class .* is large enough to test/],
    [{ label: 2, client: 'site' }, /cannot both be/],
    [
      { exclude: ['site', 'dose', 'size'] },
      /no column left.*Left out column "id" because it looks like an id/,
    ],
    [{ testShare: 1 }, /test share/],
  ])('%j is a problem for the preview, and an error for training', async (choices, message) => {
    const table = await tableOf(columns);
    expect(planTable(table, choices).problems[0]).toMatch(message);
    expect(() => tableDataset(table, choices, 0)).toThrow(message);
  });
});

describe('encoding', () => {
  const label = (row) => (row < 2 ? 'rare' : row < 22 ? 'small' : 'big');
  const size = (row) => (row * row) % 31;

  it('splits each class by the share, by the seed, and leaves a tiny class untested', async () => {
    const table = await tableOf({ size, client: (row) => `site ${8 + (row % 3)}`, label });
    const { classes, dataCounts, test, clients, table: origin } = tableDataset(table, {}, 0);
    expect([classes, dataCounts]).toEqual([
      ['big', 'rare', 'small'],
      [98, 2, 20],
    ]);
    expect([0, 1, 2].map((c) => test.labels.filter((other) => other === c).length)).toEqual([24, 0, 5]);
    expect(clients.names).toEqual(['site 8', 'site 9', 'site 10']);
    expect([...clients.ofTrainSample]).toEqual([...origin.trainRows].map((row) => row % 3));
    expect(tableDataset(table, {}, 1).table.trainRows).not.toEqual(origin.trainRows);
  });

  it('tests every row in exactly one fold', async () => {
    const table = await tableOf({ size, label });
    const folds = [0, 1, 2].map(
      (index) => tableDataset(table, { fold: { index, count: 3 } }, 0).table.trainRows,
    );
    const timesTrained = Array.from(
      { length: 120 },
      (_, row) => folds.filter((rows) => rows.includes(row)).length,
    );
    expect(new Set(timesTrained)).toEqual(new Set([2]));
  });

  it('learns nothing from test rows', async () => {
    const columns = {
      size: (row) => (row % 10 ? size(row) : ''),
      soil: (row) => ['clay', 'sand', 'sand', '?'][row % 4],
      label,
    };
    const before = tableDataset(await tableOf(columns), {}, 0);
    const spoil = (cell, odd) => (row) => (before.table.trainRows.includes(row) ? cell(row) : odd);
    const after = tableDataset(
      await tableOf({ size: spoil(columns.size, 5000), soil: spoil(columns.soil, 'peat'), label }),
      {},
      0,
    );
    expect(after.train).toEqual(before.train);
    expect([...after.test.values.subarray(1, 3)]).toEqual([0, 0]);
  });

  it('fills with the median or the commonest category, scales, and one-hot encodes', async () => {
    const text = 'size,soil,label\n1,clay,a\n2,sand,b\n?,sand,c\n9,?,d\n2,sand,e\n2,sand,e\n';
    const { train } = tableDataset(await readTable(fileOf('t', text)), { testShare: 0.5 }, 0);
    // Training sizes 1, 2, 2, 9, 2: mean 3.2, variance 8.56.
    const scaled = (value) => Math.fround((value - 3.2) / Math.sqrt(8.56));
    expect([...train.values]).toEqual(
      [
        [1, 1, 0],
        [2, 0, 1],
        [2, 0, 1],
        [9, 0, 1],
        [2, 0, 1],
      ].flatMap(([x, ...hot]) => [scaled(x), ...hot]),
    );
  });

  it('gives axes that lead back to the values of two numeric features', async () => {
    const { train, table } = tableDataset(await tableOf({ size, age: (row) => row / 4, label }), {}, 0);
    const { name, mean, deviation } = table.axes[1];
    expect(name).toBe('age');
    expect(mean + deviation * train.values[2 * 50 + 1]).toBeCloseTo(table.trainRows[50] / 4, 4);
  });
});

it.for([
  ['winequality-red.csv', { 3: 10, 4: 53, 5: 681, 6: 638, 7: 199, 8: 18 }, 11],
  ['glass.data', { 1: 70, 2: 76, 3: 17, 5: 13, 6: 9, 7: 29 }, 9],
  ['breast-cancer-wisconsin.data', { 2: 458, 4: 241 }, 9],
  [
    'hypothyroid.arff',
    { negative: 3481, compensated_hypothyroid: 194, primary_hypothyroid: 95, secondary_hypothyroid: 2 },
    27,
  ],
  ['penguins.csv', { Adelie: 152, Gentoo: 124, Chinstrap: 68 }, 7],
])('loads %s as published', async ([name, counts, features], { skip }) => {
  const path = `../shared/data/tabular/${name}`;
  skip(!existsSync(path), `${path} is absent`);
  const { classes, dataCounts, table } = tableDataset(
    await readTable(fileOf(name, readFileSync(path))),
    {},
    0,
  );
  expect(Object.fromEntries(classes.map((label, at) => [label, dataCounts[at]]))).toEqual(counts);
  expect(table.features).toHaveLength(features);
});
