import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { toNpz } from '../export/npz';
import { fileOf, fixture, refusal } from '../files.testkit';
import { readTable } from '../planning/plan.testkit';
import { tablePosteriors } from './posteriors';
import { looksLikePosteriors } from './recognise';

const Q = [
  [0.7, 0.2, 0.1],
  [0.25, 0.5, 0.25],
  [0.05, 0.15, 0.8],
  [0.6, 0.3, 0.1],
];
const LABELS = [0, 1, 2, 0];
const NAMES = ['cat', 'dog', 'fox'];

function csv({ names = NAMES, label = (index) => NAMES[index], value = (share) => share } = {}) {
  return [
    ['client', 'label', ...names],
    ...Q.map((row, at) => ['BA'[at % 2], label(LABELS[at], at), ...row.map(value)]),
  ].join('\n');
}
const readFiles = async (files, choices) => tablePosteriors(await readTable(files, choices), choices);
const read = (text, choices) => readFiles([fileOf('q.csv', text)], choices);

it.each([
  ['names', csv()],
  ['indices', csv({ label: (index) => `${index}.0` })],
  ['names and indices', csv({ label: (index, row) => (row % 2 ? index : NAMES[index]) })],
  ['columns in capitals', csv({ names: NAMES.map((name) => name.toUpperCase()) })],
  ['prefixed columns', csv({ names: NAMES.map((name) => `p_${name}`) })],
  ['columns named by index', csv({ names: [0, 1, 2], label: String })],
  ['columns named from 1', csv({ names: [1, 2, 3], label: (index) => index + 1 })],
  [
    'columns named by other numbers',
    csv({ names: [2, 0, 1], label: (index) => [2, 0, 1][index] }),
    /read as the columns' names/,
  ],
  ['decimal commas', csv().replaceAll(',', ';').replaceAll('.', ',')],
  [
    'an index and file names',
    csv()
      .split('\n')
      .map((line, at) => (at ? `${at - 1},${at}.png,${line}` : `,file,${line}`))
      .join('\n'),
    /Left out.*column 1 and column "file"/,
  ],
  ['percentages', csv({ value: (share) => `${share * 100}%` }), /percentages/],
  ['log-probabilities', csv({ value: Math.log }), /log-probabilities/],
  ['logits', csv({ value: (share) => Math.log(share) + 1.5 }), /logits, so softmax was applied/],
])('reads %s', async (_, text, notice) => {
  const { clients, notices } = await read(text);
  expect(clients.map(({ name, rows, labels }) => [name, [...rows], [...labels]])).toEqual([
    ['B', [0, 2], [0, 2]],
    ['A', [1, 3], [1, 0]],
  ]);
  expect([...clients[0].posteriors]).toEqual([...Q[0], ...Q[2]].map((share) => expect.closeTo(share, 12)));
  const told = notices.filter((text) => !text.includes('holds numbers'));
  expect(told).toEqual(notice ? [expect.stringMatching(notice)] : []);
});

it('makes one client of a file without the column, and reads the logarithm of 0', async () => {
  const { clients } = await read('label,a,b\na,0,-inf\nb,-inf,0\n');
  expect(clients.map(({ name, posteriors }) => [name, [...posteriors]])).toEqual([['all', [1, 0, 0, 1]]]);
});

it.each([
  ['a,b\n0.3,0.7\n0.8,0.2\n', /No column .* holds labels/],
  [csv().replace('A,dog', 'A,cow'), /row 3, column "label": "cow" is neither a class/],
  [
    csv({ label: (index) => index + 7 }).replace('A,7', 'A,10'),
    /row 2, column "label": "7" is neither .* from 0 to 2/,
  ],
  [csv().replace('A,dog', 'A,'), /row 3, column "label": the label is missing/],
  [csv().replace('A,dog', ',dog'), /row 3, column "client": the client is missing/],
  [csv().replace('0.5', 'nan'), /row 3, column "dog": "nan" is not a number/],
  [csv().replace('0.5', '0.9'), /row 3: the probabilities sum to 1.4/],
  [csv().replace('0.5', '-0.5'), /row 3: -0.5 is not a probability/],
  [csv({ value: (share) => share * 20 }), /row 2: 14 is not a probability.*logits/],
  ['label,p\n0,0.3\n1,0.8\n2,0.5\n', /one score but more than two classes/],
])('names the cause of fault %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(refusal(expect, message));
});

describe('as the tools write them', () => {
  const [reference] = fixture('field/post-reference.csv');
  const rows = new TextDecoder()
    .decode(reference.bytes)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  const labels = rows.map(([label]) => label);
  const shares = rows.map((row) => row.slice(1));
  const top = (row) => shares[row].indexOf(Math.max(...shares[row]));
  const text = (name, header, line) =>
    fileOf(name, [...(header ? [header] : []), ...rows.map((_, row) => line(row))].join('\n'));
  const npy = (name, array) => fileOf(name, unzipSync(toNpz({ array }))['array.npy']);
  const matrix = { values: Float64Array.from(shares.flat()), shape: [40, 3] };
  const plain = text('p.txt', '', (row) => shares[row].join(' '));
  const names = (row) => ['ash', 'box', 'fir'][labels[row]];

  it.each([
    ...['savetxt-no-header.csv', 'truth-column.csv', 'extra-fold.csv'].map((name) => [
      name,
      fixture(`field/post-${name}`),
    ]),
    ['an .npz', fixture('field/post.npz')],
    ['an .npz without names', [fileOf('a.npz', toNpz({ arr_0: Int32Array.from(labels), arr_1: matrix }))]],
    ['two .npy files', [npy('pred_probs.npy', matrix), npy('given.npy', BigInt64Array.from(labels, BigInt))]],
    ['an .npy and a list of names', [npy('q.npy', matrix), text('y.txt', '', names)]],
    ['text and an .npy of labels', [plain, npy('y.npy', Float64Array.from(labels))]],
    ["labels under pandas' 0", [plain, text('y.csv', '0', (row) => labels[row])]],
    [
      "labels beside R's row names",
      [plain, text('labels.csv', '"","x"', (row) => `"${row + 1}",${labels[row] + 1}`)],
    ],
    [
      'labels named by an option',
      [plain, text('meta.csv', 'file,size,tree', (row) => `${row}.png,${row}.5,${names(row)}`)],
      { labels: ['meta.csv'], label: 'tree' },
    ],
    [
      'any name, beside predictions and a fold',
      [text('q.csv', 'cv,guess,a,b,c,gold', (row) => [row % 3, top(row), ...shares[row], labels[row]])],
    ],
    [
      'a loss and a weight',
      [text('q.csv', 'nll,label,a,b,c,w', (row) => [row / 30, labels[row], ...shares[row], 0.5])],
    ],
    [
      "caret's columns",
      [
        text('q.csv', 'pred,obs,ash,box,fir,rowIndex,mtry,Resample', (row) => [
          'ash',
          names(row),
          ...shares[row],
          row + 1,
          2,
          'Fold1',
        ]),
      ],
    ],
    [
      'logits beside an epoch and a loss',
      [
        text('q.csv', 'epoch,loss,label,a,b,c', (row) => [
          7,
          row / 9,
          labels[row],
          ...shares[row].map((share) => Math.log(share) + 1),
        ]),
      ],
    ],
    [
      'a column to exclude',
      [
        text('q.csv', 'label,a,b,c,d', (row) => [
          labels[row],
          ...shares[row].map((share) => Math.log(share) + 1),
          row / 7,
        ]),
      ],
      { exclude: ['d'] },
    ],
  ])('%s', async (_, files, choices) => {
    const [client] = (await readFiles(files, choices)).clients;
    expect([...client.labels]).toEqual(labels);
    expect([...client.posteriors]).toEqual(shares.flat().map((share) => expect.closeTo(share, 3)));
  });

  it.each([
    ['labels-from-1', { p0: 32, p1: 8, p2: 0 }, /labels count from 1/],
    ['class-absent', { box: 0 }, /No row has the label "box", though rows can move there/],
    ['just-over-one', { low: 32, high: 8 }, /^$/],
    ['binary-one-column', { 0: 32, 1: 8 }, /"y_score".*chance of class "1"/],
  ])('%s', async (name, counts, notice) => {
    const table = await readTable(fixture(`field/post-${name}.csv`));
    const { classes, clients, notices } = tablePosteriors(table);
    const count = (label) => clients[0].labels.filter((other) => other === label).length;
    expect(Object.fromEntries(classes.map((one, label) => [one, count(label)]))).toMatchObject(counts);
    expect(notices.join(' ')).toMatch(notice);
    expect([Math.max(...clients[0].posteriors) <= 1, looksLikePosteriors(table)]).toEqual([true, true]);
  });

  it('says what would fit when the columns are in another order', async () => {
    const { notices } = await readFiles([
      text('q.csv', 'label,a,b,c', (row) => [top(row), ...[1, 0, 2].map((at) => shares[row][at])]),
    ]);
    expect(notices.join(' ')).toMatch(/top class in only .* reading "a" as "b" and "b" as "a" would fit 100/);
  });

  it('makes a client of each file, and refuses labels of another length', async () => {
    const { clients } = await readFiles(['north.csv', 'south.csv'].map((name) => ({ ...reference, name })));
    expect(clients.map(({ name }) => name)).toEqual(['north', 'south']);
    await expect(readFiles([plain, fileOf('y.txt', '0\n1\n1\n')])).rejects.toThrow(
      refusal(expect, /y.txt has 3 labels, but p.txt has 40 rows/),
    );
  });
});

it('tells outputs from features', async () => {
  const looks = async (text) => looksLikePosteriors(await readTable(fileOf('q.csv', text)));
  expect(await looks(csv())).toBe(true);
  expect(await looks(csv({ value: (share) => Math.log(share) + 1.5 }))).toBe(true);
  expect(await looks('x,y,label\n-1.5,2,0\n0.3,-4,1\n')).toBe(false);
  expect(await looks('clay,sand,depth,rain,label\n0.2,0.8,3.5,7,0\n0.6,0.4,1.5,9,1\n0.3,0.7,2.5,8,1\n')).toBe(
    false,
  );
  expect(await looks('x,y,label\n1.5,2,a\n0.3,4,b\n')).toBe(false);
});
