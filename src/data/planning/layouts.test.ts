/** Layouts of the field. Each case is read with the newest guesses, and again with its plan written out. */
import { describe, expect, it } from 'vitest';
import { countLabels } from '../../math/arrays';
import { randomStream } from '../../math/random';
import { originOf } from '../dataset';
import { toNpz } from '../export/npz';
import { fileOf, fixture, png, refusal, zip } from '../files.testkit';
import { fingerprints } from '../fingerprint';
import { settled } from '../plan';
import { tablePosteriors } from '../posteriors/posteriors';
import { looksLikePosteriors } from '../posteriors/recognise';
import { selectInFolder } from '../selection';
import { classCorrection, corrected } from './corrections';
import { load, readImages, readTable } from './plan.testkit';

const random = randomStream(1, 'display');
const real = () => (random() * 10).toFixed(4);
const outcome = (row) => (row % 4 ? 'well' : 'ill');
const csv = (name, count, columns = { level: real, rate: real, outcome }) =>
  fileOf(
    name,
    [
      Object.keys(columns),
      ...Array.from({ length: count }, (_, row) => Object.values(columns).map((cell) => cell(row))),
    ].join('\n'),
  );
const picture = (name) => fileOf(name, png([[200, Math.floor(255 * random()), Math.floor(255 * random())]]));
const pictures = (folder, count, from = 0) =>
  Array.from({ length: count }, (_, at) => picture(`${folder}/p${from + at}.png`));
/** As a folder is listed on the page and by --data. */
const folder = (files) =>
  selectInFolder(
    'study',
    files.map((file) => ({ ...file, name: `study/${file.name}`, size: file.bytes.length })),
  );
const field = (name) => (name.includes('.') ? fixture(`field/${name}`) : folder(fixture(`field/${name}`)));

function factsOf({ classes, dataCounts, clients, test, table, rowGroups, notices }) {
  const sizes = clients && countLabels(clients.ofTrainSample, clients.names.length);
  return {
    classes: Object.fromEntries(classes.map((name, at) => [name, dataCounts[at]])),
    names: clients?.names,
    sizes,
    tested: test.count,
    features: table?.features,
    label: table?.label,
    group: rowGroups?.column,
    said: notices.join(' '),
  };
}

const said = (pattern) => expect.stringMatching(pattern);
const SITES = { names: ['east', 'north', 'south'] };
const PLAIN = { features: ['level', 'rate'] };
const sites = (...names) => names.map((name) => csv(name, 12));

it.each([
  ['sites under train', field('sites-under-train'), { ...SITES, sizes: [32, 16, 24], tested: 20 }],
  ['a folder for each site', field('folder-for-each-site'), { ...SITES, sizes: [32, 16, 24], tested: 20 }],
  [
    'sites at any depth',
    folder(
      sites(
        'eu/x/y/z/w/north/d.csv',
        'eu/south/raw/d.csv',
        'east/2020/d.csv',
        'east/2021/d.csv',
        'test/all.csv',
      ),
    ),
    { sizes: [24, 12, 12], tested: 12 },
  ],
  [
    'several files in each site',
    folder(sites('north/jan.csv', 'north/feb.csv', 'south/jan.csv')),
    { names: ['north', 'south'] },
  ],
  [
    'zipped sites',
    folder([
      ...['north', 'south'].map((name) => fileOf(`${name}.zip`, zip(sites('rows.csv')))),
      csv('test.csv', 8),
    ]),
    { names: ['north', 'south'], tested: 8 },
  ],
  [
    'sites beside a list of them and a backup',
    folder([
      fileOf('sites.csv', 'site,beds\nnorth,4\nsouth,9'),
      ...sites('north/d.csv', 'south/d.csv', 'old/north/d.csv'),
    ]),
    { names: ['north', 'south'], said: said(/old\/north\/d.csv.*backup.*sites.csv/) },
  ],
  [
    'a site named like a role',
    field('site-named-like-a-role'),
    { names: ['north', 'south', 'val_de_grace'], said: said(/could as well be the test set/) },
  ],
  [
    'such sites beside a test file',
    sites('dev_patel.csv', 'test_valley.csv', 'north.csv', 'test_2020.csv'),
    { names: ['dev_patel', 'north', 'test_valley'], tested: 12 },
  ],
  [
    'features, labels and subjects',
    field('features-labels-subjects'),
    { classes: { WELL: 36, ILL: 12 }, names: ['1', '2', '3', '4'], tested: 16, group: 'subject' },
  ],
  [
    'those beside more signals',
    folder([
      ...fixture('field/features-labels-subjects'),
      ...[...'abc'].map((axis) =>
        csv(`features-labels-subjects/train/signals/${axis}_train.txt`, 48, { ...Array(30).fill(real) }),
      ),
    ]),
    { classes: { WELL: 36, ILL: 12 }, tested: 16 },
  ],
  ['pictures and a table', field('pictures-and-table'), { classes: { well: 9, ill: 3 } }],
  [
    'pictures in two parts, and their lesions',
    folder([
      ...pictures('set_images_part_1', 12),
      ...pictures('set_images_part_2', 12, 12),
      csv('meta.csv', 24, {
        lesion_id: (row) => `L${row >> 1}`,
        image_id: (row) => `p${row}`,
        dx: (row) => outcome(row >> 1),
        side: (row) => 'lr'[row % 2],
      }),
    ]),
    { classes: { well: 18, ill: 6 }, names: undefined, group: 'lesion_id' },
  ],
  [
    'pictures that two tables divide',
    folder([
      ...pictures('images', 16),
      csv('train.csv', 12, { file: (row) => `images/p${row}.png`, label: outcome }),
      csv('test.csv', 4, { file: (row) => `images/p${12 + row}.png`, label: outcome }),
    ]),
    { classes: { well: 9, ill: 3 }, tested: 4 },
  ],
  [
    "a competition's pictures",
    folder([
      ...pictures('train', 12),
      ...pictures('test', 4, 12),
      csv('train.csv', 12, { id: (row) => `p${row}`, label: outcome }),
      csv('sample_submission.csv', 4, { id: (row) => `p${12 + row}`, label: () => 'well' }),
    ]),
    { classes: { well: 9, ill: 3 }, tested: 3 },
  ],
  [
    'folders of sites and a test folder',
    folder(
      ['north', 'south', 'test'].flatMap((site) => [
        ...pictures(`${site}/ill`, 3),
        ...pictures(`${site}/well`, 4),
      ]),
    ),
    { names: ['north', 'south'], tested: 7 },
  ],
  [
    'a test file without labels',
    field('test-without-labels'),
    { classes: { 0: 36, 1: 12 }, tested: 12, said: said(/Set aside test.csv/) },
  ],
  ['Parquet by client', field('partitioned'), { ...SITES, ...PLAIN }],
  [
    'folders of keys and values',
    folder(
      sites(
        'split=train/site=a%20b/part-0.csv',
        'split=train/site=c/part-0.csv',
        'split=test/site=c/part-0.csv',
      ),
    ),
    { names: ['a b', 'c'], tested: 12, ...PLAIN },
  ],
  [
    'labels and patients by id',
    folder([
      csv('features.csv', 24, { id: (row) => 100 + row, level: real, rate: real }),
      csv('labels.csv', 24, {
        id: (row) => 123 - row,
        patient: (row) => `P${row >> 1}`,
        outcome: (row) => outcome(row >> 1),
      }),
    ]),
    { classes: { well: 18, ill: 6 }, group: 'patient', ...PLAIN },
  ],
  [
    'people whom only their labels give away',
    [csv('t.csv', 96, { level: real, code: (row) => 500 + (row % 24), rate: real, outcome })],
    { said: said(/If column "code" names a person or a case, make it the group/) },
  ],
  [
    'a short name for an id',
    [csv('t.csv', 96, { level: real, eid: (row) => 500 + (row % 23), rate: real, outcome })],
    { group: 'eid', ...PLAIN },
  ],
  [
    'a test file filled with one true class',
    [csv('train.csv', 48), csv('test.csv', 12, { level: real, rate: real, outcome: () => 'well' })],
    { tested: 12, said: said(/Every row of test.csv has the label "well"/) },
  ],
  ['a repeated person', field('repeated-person.csv'), { group: 'patient_id', features: ['tone', 'pace'] }],
  [
    'names with a number for each row',
    [
      csv('t.csv', 60, {
        name: (row) => `rec_S${Math.floor(row / 5)}_${row % 5}`,
        level: real,
        rate: real,
        status: (row) => Math.floor(row / 5) % 2,
      }),
    ],
    { group: 'name', ...PLAIN },
  ],
  [
    'ids that each centre counts anew',
    [
      csv('t.csv', 48, {
        center: (row) => 1 + Math.floor(row / 24),
        id: (row) => (row >> 2) % 6,
        level: real,
        rate: real,
        outcome,
      }),
    ],
    { group: 'id', names: ['1', '2'], said: said(/not moved to one/) },
  ],
  ['duplicates', field('duplicate-rows.csv'), { said: said(/48 rows that are exact copies/) }],
  ['a site column', field('site-column.csv'), { ...SITES, ...PLAIN }],
  [
    'a site that is the label',
    [csv('t.csv', 24, { level: real, rate: real, site: (row) => ['skin', 'bone'][row % 2] })],
    { label: 'site', names: undefined },
  ],
  [
    'a column that names its file',
    [...'ab'].map((name) =>
      csv(`${name}.csv`, 12, { scanner: () => `${name}9`, level: real, rate: real, outcome }),
    ),
    { names: ['a', 'b'], ...PLAIN },
  ],
  [
    'a client with a gap',
    field('client-with-a-gap.csv'),
    { ...SITES, said: said(/1 row without a client.*row 7/) },
  ],
  ['a split column', field('split-column.csv'), { tested: 16, ...PLAIN }],
  [
    'a split in other words',
    [
      csv('t.csv', 30, {
        level: real,
        rate: real,
        outcome,
        usage: (row) => ['Training', 'Training', 'Training', 'PublicTest', 'PrivateTest'][row % 5],
      }),
    ],
    { tested: 12, label: 'outcome', ...PLAIN },
  ],
  [
    'a missing code',
    field('missing-code.csv'),
    { said: said(/-9999 looks like a code for a missing value/) },
  ],
  ['a one-hot target', field('one-hot-target.csv'), { classes: { crack: 30, dent: 12, stain: 6 }, ...PLAIN }],
  [
    'a numbered one-hot target',
    [
      csv('t.csv', 24, {
        level: real,
        rate: real,
        ...Object.fromEntries([0, 1, 2].map((at) => [`class_${at}`, (row) => Number(row % 3 === at)])),
      }),
    ],
    { classes: { class_0: 8, class_1: 8, class_2: 8 } },
  ],
  ['a label in the middle', field('label-in-the-middle.csv'), { label: 'dx' }],
  [
    'a doubtful label',
    [csv('t.csv', 24, { level: real, Group: outcome, rate: real, hand: (row) => 'LRR'[row % 3] })],
    { said: said(/could as well be column "Group"/) },
  ],
  ['a bar in the last cell', field('bar-in-last-cell.data'), { classes: { well: 36, ill: 12 } }],
  ['a chart tab', field('chart-tab.xlsx'), { classes: { well: 36, ill: 12 } }],
  ['a named index', field('named-index.parquet'), { label: 'state', ...PLAIN }],
  ['16-bit pictures', field('sixteen-bit'), { said: said(/run from 0 to 209, and were stretched/) }],
])('reads %s', async (_, files, expected) => {
  const dataset = await load(files);
  expect(factsOf(dataset)).toMatchObject(expected);
  const samplesOf = ({ plan, notices, ...rest }) => rest;
  expect(samplesOf(await load(files.toReversed(), settled(dataset.plan, {})))).toEqual(samplesOf(dataset));
});

describe('settings of version 2', () => {
  const older = async (files) => factsOf(await load(files, { reading: 2 }));

  it.each([
    ['site-column.csv', { features: ['hospital', 'level', 'rate'], names: undefined }],
    ['repeated-person.csv', { features: ['patient_id', 'tone', 'pace'], group: undefined }],
    ['split-column.csv', { features: ['level', 'rate', 'split'], tested: 12 }],
    ['duplicate-rows.csv', { tested: 17 }],
    ['one-hot-target.csv', { label: 'stain' }],
    ['named-index.parquet', { label: 'batch' }],
    ['site-named-like-a-role', { names: ['north', 'south'], tested: 24 }],
    ['sixteen-bit', {}],
  ])('keep their reading of %s, and hear of the newest', async (name, expected) => {
    expect(await older(field(name))).toMatchObject({
      ...expected,
      said: said(/The newest reading would differ/),
    });
  });

  it('hear nothing where the newest reads the same', async () => {
    expect((await older(field('train-test'))).said).not.toContain('newest');
  });

  it('are corrected where rows were dropped', async () => {
    expect(await older(field('sites-under-train'))).toMatchObject({ ...SITES, tested: 20 });
    expect((await older(sites('north.csv', 'val_de_grace.csv', 'test.csv'))).names).toHaveLength(2);
  });
});

it('scales pixels that run to 16 by their own range', async () => {
  const { train, notices } = await readImages(field('pixels-to-sixteen.csv'));
  expect([Math.max(...train.values), notices.join(' ')]).toEqual([255, said(/run from 0 to 16/)]);
});

it('names each sample by its own file and row, or by its picture', async () => {
  const dataset = await load(
    [...'ab'].map((name, at) => csv(`${name}.csv`, 12, { level: (row) => 100 * at + row + 0.5, outcome })),
  );
  const [{ mean, deviation }] = dataset.table.encodings;
  for (const [sample, value] of dataset.train.values.entries()) {
    const level = Math.floor(mean + deviation * value);
    expect(originOf(dataset, sample)).toEqual({ file: level < 100 ? 'a.csv' : 'b.csv', row: level % 100 });
  }
  const labelled = await load(field('pictures-and-table'));
  const table = new TextDecoder().decode(fixture('field/pictures-and-table/labels.csv')[0].bytes);
  for (const [sample, label] of labelled.train.labels.entries())
    expect(table).toContain(
      `${originOf(labelled, sample).file.replace(/images\/|\.png/g, '')},${labelled.classes[label]}`,
    );
});

it('gives files whose names are swapped another fingerprint, and their folder any name', () => {
  const [north, test] = sites('s/north.csv', 's/test.csv');
  const { named, unnamed } = fingerprints([north, test]);
  const swapped = fingerprints([
    { ...north, name: test.name },
    { ...test, name: north.name },
  ]);
  expect([swapped.named === named, swapped.unnamed === unnamed]).toEqual([false, true]);
  expect(fingerprints([test, north].map((file) => ({ ...file, name: file.name.slice(2) }))).named).toBe(
    named,
  );
});

it('keeps each correction through the next', async () => {
  const kind = (row) => ['<=5', 'b,c', 'd', 'e'][row % 4];
  const files = [...'abc'].map((name) =>
    csv(`${name}.csv`, 24, {
      level: (row) => (row === 3 ? -999 : real()),
      rate: real,
      age: real,
      kind: (row) => `"${kind(row)}"`,
    }),
  );
  let settings = {};
  let dataset = await load(files);
  for (const next of [
    () => ({ files: ['c.csv'], role: 'test' }),
    () => ({ columns: ['age'], use: 'left out' }),
    (plan) => classCorrection(plan, '<=5', 'into b,c'),
    (plan) => classCorrection(plan, 'd', 'drop'),
    (plan) => classCorrection(plan, 'e', 'rare'),
    (plan) => plan.questions.find(({ text }) => text.includes('-999')).answers[0].correction,
    () => ({ settings: { encoding: 'windows-1250' } }),
  ]) {
    settings = corrected(settings, dataset.plan, next(dataset.plan));
    dataset = await load(files, settings);
  }
  expect(factsOf(dataset)).toMatchObject({
    classes: { 'b,c': 24, e: 12 },
    names: ['a', 'b'],
    tested: 18,
    ...PLAIN,
  });
  expect([dataset.rare, dataset.table.encodings[0].mean > 0]).toEqual([[1], true]);
  const back = corrected(settings, dataset.plan, { files: ['c.csv'], role: 'train' });
  expect((await load(files, back)).clients.names).toEqual(['a', 'b', 'c']);
});

it.each([
  ['a bad checksum', field('bad-checksum.zip'), /damaged: table.csv does not match its checksum/],
  ['a Word document', [fileOf('a.docx', zip([fileOf('word/document.xml', '<w/>')]))], /is a Word document/],
  [
    'a sparse matrix',
    [fileOf('a.npz', toNpz({ indptr: new Int32Array(2), format: ['csr'], data: new Float32Array(2) }))],
    /sparse matrix from SciPy/,
  ],
  [
    'a damaged site',
    folder([
      csv('test.csv', 8),
      csv('north/d.csv', 8),
      fileOf('south/d.csv', 'level,rate,outcome\n1,2,ill\n3,4,ill\n5,"6'),
    ]),
    /row 4.*quote/,
  ],
  [
    'an id with two labels',
    [
      csv('x.csv', 12, { id: (row) => `s${row}`, level: real }),
      csv('labels.csv', 13, { id: (row) => `s${row % 12}`, label: (row) => outcome(row >> 2) }),
    ],
    /row 14 has the id "s0" of row 2/,
  ],
])('refuses %s', async (_, files, message) => {
  await expect(load(files)).rejects.toThrow(refusal(expect, message));
});

describe("a model's outputs", () => {
  const read = async (name, labels) => {
    const settings = { labels: labels ? [labels] : [] };
    const table = await readTable(
      [name, ...settings.labels].flatMap((one) => field(`outputs/${one}`)),
      settings,
    );
    const [{ labels: read, posteriors }] = tablePosteriors(table, settings).clients;
    return [[...read], [...posteriors].map((value) => value.toFixed(9))];
  };

  it.each([
    ['with-ids.csv', 'labels-in-another-order.csv', 'reference.csv'],
    ['with-ids.csv', 'labels-one-hot.csv', 'reference.csv'],
    ['one-named-score.csv', undefined, 'two-named-scores.csv'],
  ])('%s with %s reads as %s', async (name, labels, reference) => {
    expect(await read(name, labels)).toEqual(await read(reference));
  });

  it("keep the user's spelling of labels", async () => {
    const table = await readTable(fileOf('q.csv', 'label,prob_flu,prob_cold\nFlu,0.9,0.1\ncold,0.2,0.8'));
    expect(tablePosteriors(table).spellings).toEqual(['Flu', 'cold']);
  });

  it('are not seen in shares of a whole, nor in any table on their own page', async () => {
    const [shares, plain, outputs] = await Promise.all(
      ['shares-of-a-whole.csv', 'missing-code.csv', 'outputs/reference.csv'].map((name) =>
        readTable(field(name)),
      ),
    );
    expect([
      looksLikePosteriors(shares),
      looksLikePosteriors(plain, true),
      looksLikePosteriors(outputs),
    ]).toEqual([false, false, true]);
  });
});
