import { expect, test } from 'vitest';
import { readTable } from '../../data/planning/read-data';
import { tablePosteriors } from '../../data/posteriors/posteriors';
import { readNewLabels } from './read';
import { newLabelsCsv, posteriorsCsv } from './write';

/** Samples 0 to 5 have the labels 0, 1, 2, 0, 1, 2. No client holds sample 5. */
const populationOf = (classes = ['cat', 'dog', 'bird']) => ({
  dataset: { classes, train: { count: 6, labels: Uint16Array.of(0, 1, 2, 0, 1, 2) } },
  clientNames: ['north', 'south'],
  clientRows: [Uint32Array.of(0, 1, 2), Uint32Array.of(3, 4)],
});
const fileOf = (text) => ({ name: 'new.csv', bytes: new TextEncoder().encode(text) });
const read = async (text, classes) =>
  (await readNewLabels(fileOf(text), populationOf(classes))).treatment.labels;

const AWKWARD = [
  ['cat', 'dog', 'bird'],
  ['2', '0', '1'],
  ['=SUM(A1)', 'a,b;"c"', '-x'],
  ['NA', 'label', 'Label'],
  ['1.10', '1.1', '-1'],
];

test.each(AWKWARD.map((classes) => [classes]))(
  'saved labels are read back, with the classes %j',
  async (classes) => {
    const moves = [
      { sample: 4, client: 1, from: 1, to: 0 },
      { sample: 0, client: 0, from: 0, to: 2 },
      { sample: 2, client: 0, from: 2, to: 1 },
    ];
    for (const count of [0, 1, 3]) {
      const some = moves.slice(0, count);
      expect(await read(newLabelsCsv(some, populationOf(classes)), classes)).toEqual(
        Object.fromEntries(some.map(({ sample, to }) => [sample, to])),
      );
    }
  },
);

test.each(AWKWARD.map((classes) => [classes]))(
  'saved posteriors are read back to the bit, with the classes %j',
  async (classes) => {
    const clients = [
      {
        labels: Uint16Array.of(0, 1, 2),
        posteriors: Float64Array.of(2 / 3, 1 / 3, 1e-40, 0.125, 0.75, 0.125, 0.25, 0.25, 0.5),
      },
      { labels: Uint16Array.of(0, 1), posteriors: Float64Array.of(1, 0, 0, 0.25, 0.5, 0.25) },
    ];
    const scores = new Map(clients.map((client, id) => [id, { ...client, classes: 3 }]));
    const table = await readTable(fileOf(posteriorsCsv(scores, populationOf(classes))));
    expect(tablePosteriors(table).clients).toMatchObject([
      { name: 'north', ...clients[0] },
      { name: 'south', ...clients[1] },
    ]);
  },
);

test.each([
  'sample,new_label\n0,dog\n4,bird\n',
  'New Label;Sample;note\r\nDOG;0;x\r\n bird ;4;y\r\n',
  ',sample,new_label\n0,0.0,1.0\n1,4.0,2.0\n',
  'sample,label,new_label\n0,cat,dog\n1,dog,dog\n4,dog,bird\n0,cat,dog\n',
])('%j gives two new labels', async (text) => {
  expect(await read(text)).toEqual({ 0: 1, 4: 2 });
});

test.each([
  ['sample,new_label\n0,dog\n6,dog', /new.csv, row 3, column "sample": there is no sample "6". .* 0 to 5/],
  ['sample,new_label\n0,dog\n-1,dog', /row 3.*no sample "-1"/],
  ['sample,new_label\n0,dog\n1.5,dog', /row 3.*no sample "1.5"/],
  ['sample,new_label\n0,dog\nlength,dog', /row 3.*no sample "length"/],
  ['sample,new_label\n0,dog\n5,dog', /row 3.*no client holds sample 5/],
  [
    'sample,new_label\n0,dog\n1,fish',
    /row 3, column "new_label": "fish" is not a class. The classes are "cat"/,
  ],
  ['sample,new_label\n0,dog\n1,3', /row 3.*"3" is not a class/],
  ['sample,new_label\n0,dog\n1,\n2,cat', /row 3.*the class is missing/],
  ['sample,new_label\n0,dog\n0,bird', /row 3.*row 2 gave sample 0 another label/],
  ['sample,label,new_label\n0,cat,dog\n1,cat,bird', /row 3.*sample 1 has the label "dog", not "cat"/],
  [
    'sample,label\n0,dog\n1,cat',
    /needs the columns "sample" and "new_label". Its columns are "sample" and "label"/,
  ],
])('%j is refused', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('where classes are named by numbers, a number is never taken for an index', async () => {
  await expect(read('sample,new_label\n0,4\n1,0', ['3', '4', '5'])).rejects.toThrow(
    /row 3.*"0" is not a class/,
  );
});

test('thousands marks and no-break spaces, as spreadsheets save them, change nothing', async () => {
  const population = {
    dataset: { classes: ['Bag', 'Ankle boot'], train: { count: 1300, labels: new Uint16Array(1300) } },
    clientRows: [Uint32Array.of(1, 7, 1000, 1234)],
  };
  const read = (...samples) =>
    readNewLabels(
      fileOf(['sample,new_label', ...samples.map((cell) => `${cell},Ankle\u00a0boot`)].join('\n')),
      population,
    );
  for (const samples of [
    ['7', '"1,000"', '"1,234"'],
    ['7', '1.000', '1.234'],
    ['7.000', '1000.000', '1234.000'],
  ])
    expect((await read(...samples)).treatment.labels).toEqual({ 7: 1, 1000: 1, 1234: 1 });
  await expect(read('1.000', '7.000')).rejects.toThrow(/row 2.*digits alone/);
});
