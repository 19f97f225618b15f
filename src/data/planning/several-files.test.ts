import { describe, expect, it } from 'vitest';
import { fileOf, fixture, refusal, zip } from '../files.testkit';
import { selectInFolder } from '../selection';
import { readTable, tableDataset } from './plan.testkit';

const load = async (files, choices = {}) => tableDataset(await readTable(files, choices), choices, 0);
const row = (at) => ({
  size: ((at * 7) % 11) + 0.5,
  soil: ['clay', 'sand'][at % 2],
  pay: at % 3 ? 'low' : 'high',
});

/** Twelve rows, unless `count` says otherwise. */
function table(
  name,
  { columns = ['size', 'soil', 'pay'], header = columns, count = 12, change = (text) => text } = {},
) {
  const rows = Array.from({ length: count }, (_, at) => columns.map((column) => row(at)[column] ?? at % 5));
  return fileOf(name, change([...(header ? [header] : []), ...rows].join('\n')));
}
const sizesOf = ({ train, test, clients }) => [train.count, test.count, clients?.names];

describe('a training and a test file', () => {
  it('are both used', async () => {
    const dataset = await load(fixture('field/train-test'));
    expect([...sizesOf(dataset), dataset.dataCounts.reduce((a, b) => a + b)]).toEqual([
      28,
      12,
      undefined,
      28,
    ]);
  });

  it.each([
    ['adult.data', 'adult.test'],
    ['KDDTrain+.txt', 'KDDTest+.txt'],
    ['sat.trn', 'sat.tst'],
    ['blood_test_train.csv', 'blood_test_test.csv'],
    ['a/train/all.csv', 'a/val/all.csv'],
    ['test-run/latest.csv', 'test-run/testing-set.csv'],
    ['2019.csv', '2020.csv', { test: ['2020.csv'] }],
    ['test.csv', 'train.csv', { test: ['train.csv'] }],
  ])('%s and %s', async (train, test, choices) => {
    const files = [table(test, { count: 6 }), table(train)];
    for (const given of [files, [fileOf('set.zip', zip(files))]])
      expect(sizesOf(await load(given, choices))).toEqual([12, 6, undefined]);
  });

  it.each([
    [
      'columns in another order and case',
      { columns: ['pay', 'size', 'soil'], header: ['PAY', 'Size', 'soil'] },
    ],
    ['no header', { header: null }],
    [
      'a full stop after each label',
      { change: (text) => `|Cross validator\n${text.replace(/low|high/g, '$&.')}` },
    ],
    ['decimal commas', { change: (text) => text.replaceAll(',', ';').replaceAll('.5', ',500') }],
  ])('match with %s', async (_, how) => {
    const { train, test } = await load([table('train.csv'), table('test.csv', how)]);
    expect(test).toEqual(train);
  });

  it('may keep their labels in files of their own', async () => {
    const parts = (name, count) => [
      table(`X_${name}.csv`, { columns: ['size', 'soil'], count }),
      table(`y_${name}.csv`, { columns: ['pay'], count }),
    ];
    const { train, test } = await load([...parts('test', 6), ...parts('train', 12)]);
    expect({ train, test }).toEqual(
      await load([table('train.csv'), table('test.csv', { count: 6 })]).then(({ train, test }) => ({
        train,
        test,
      })),
    );
  });
});

describe('one file for each site', () => {
  it('makes clients that are named after the files', async () => {
    const { clients, table: origin } = await load(fixture('field/one-file-per-site'));
    expect(clients.names).toEqual(['east', 'hill', 'west']);
    expect([...clients.ofTrainSample]).toEqual([...origin.trainRows].map((at) => Math.floor(at / 12)));
  });

  it.each([
    [
      ['s/north/train.csv', 's/north/test.csv', 's/south/train.csv', 's/south/test.csv'],
      [24, 24, ['north', 'south']],
    ],
    [
      ['north_train.csv', 'south_train.csv', 'test.csv'],
      [24, 12, ['north', 'south']],
    ],
    [
      ['train-00000-of-00002.csv', 'train-00001-of-00002.csv', 'test-00000-of-00001.csv'],
      [24, 12, undefined],
    ],
    [['a.csv', 'b.csv'], [18, 6, undefined], { client: 'none' }],
    [['a.csv', 'b.csv'], [18, 6, ['clay', 'sand']], { client: 'soil' }],
  ])('%j', async (names, expected, choices) => {
    expect(
      sizesOf(
        await load(
          names.map((name) => table(name)),
          choices,
        ),
      ),
    ).toEqual(expected);
  });

  it.each(['gnu', 'pax', 'ustar'])('keeps the long names of a %s tar', async (kind) => {
    expect((await load(fixture(`saved/long-${kind}.tgz`))).clients.names).toEqual(['north', 'south']);
  });
});

it.each([
  [
    'a test file without labels',
    [table('train.csv'), table('test.csv', { columns: ['size', 'soil'] })],
    /Left out test.csv, which has no labels/,
  ],
  ['a validation file', ['train.csv', 'val.csv', 'test.csv'].map((name) => table(name)), /Left out val.csv/],
  [
    'a column of one file',
    [table('a.csv'), table('b.csv', { columns: ['size', 'age', 'soil', 'pay'] })],
    /"age" because it is not in a.csv/,
  ],
  [
    'a class of the test file',
    [table('train.csv'), table('test.csv', { change: (text) => text.replace('high', 'none') })],
    /no training row has it: class "none" \(1 row\)/,
  ],
  [
    'another table in the folder',
    [table('k/train.csv'), table('k/test.csv'), fileOf('k/sample.csv', 'id,guess\n1,2.5')],
    /sample.csv because its columns do not match/,
  ],
  [
    'notes and copies',
    [fileOf('a.zip', zip([table('a.csv'), table('a.txt'), fileOf('a.names', 'Pay')]))],
    /not part of the data: a.names.*a.txt because it is the same table in another form/,
  ],
  ['a picture', [table('a.csv'), fileOf('plot.png', 'x')], /plot.png because it is not part of the data/],
])('tells of leaving out %s', async (_, files, notice) => {
  expect((await load(files)).notices.join(' ')).toMatch(notice);
});

it.each([
  [[table('a.csv'), table('b.csv'), fileOf('c.csv', 'x,y\n1,2.5')], {}, /c.csv has "x" and "y"/],
  [
    [table('a.csv'), table('b.csv', { columns: ['size', 'soil'] })],
    { label: 'pay' },
    /"pay", is not in b.csv/,
  ],
  [
    [table('a.csv'), table('b.csv', { change: (text) => text.replace('7.5', 'x') })],
    {},
    /b.csv, row 3, column "size": "x" is not/,
  ],
  [
    [table('a.csv'), table('b.csv', { change: (text) => text.replace(/low|high/g, 'is $&') })],
    { test: ['b.csv'] },
    /test rows have "is high"/,
  ],
  [[table('a.csv')], { test: ['b.csv'] }, /test file b.csv is not among/],
  [[table('train.csv'), table('test.csv')], { fold: { index: 0, count: 5 } }, /cannot be cross-validated/],
])('names the cause of fault %#', async (files, choices, message) => {
  await expect(load(files, choices)).rejects.toThrow(refusal(expect, message));
});

it.each([
  [['notes.csv', 'MNIST/raw/train-images-idx3-ubyte'], ['MNIST/raw/train-images-idx3-ubyte']],
  [['data.csv', 'plots/a.png', 'docs/b.png', 'old/data.csv', 'experiment.json'], ['data.csv']],
  [
    ['notes.txt', 'sites/a.csv', 'sites/b.parquet'],
    ['sites/a.csv', 'sites/b.parquet'],
  ],
  [
    ['labels.csv', ...['a', 'b'].flatMap((name) => [1, 2, 3].map((at) => `${name}/${at}.jpg`))],
    ['a/1.jpg', 'a/2.jpg', 'a/3.jpg', 'b/1.jpg', 'b/2.jpg', 'b/3.jpg'],
  ],
  [
    ['README.md', 'train/a.json', 'test/a.json'],
    ['test/a.json', 'train/a.json'],
  ],
])('of a folder with %j takes %j first, and names what it will not read', (names, expected) => {
  const chosen = selectInFolder(
    'f',
    names.map((name) => ({ name, size: 100 })),
  );
  expect(chosen.filter(({ isExtra }) => !isExtra).map(({ name }) => name)).toEqual(expected);
  for (const name of names.filter((one) => !chosen.some((entry) => entry.name === one)))
    expect(chosen[0].notice).toContain(name);
});
