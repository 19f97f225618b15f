import { expect, it } from 'vitest';
import { fileOf, refusal } from '../files.testkit';
import { looksLikePosteriors, readPosteriors, readTable } from './index';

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
const read = (text) => readPosteriors(fileOf('q.csv', text));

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
  [csv().replace('label', 'truth'), /needs a column named "label"/],
  [csv().replace('A,dog', 'A,cow'), /row 3, column "label": "cow" is neither a class/],
  [csv({ label: (index) => index + 1 }), /row 4, column "label": "3" is neither .* from 0 to 2/],
  [csv().replace('A,dog', 'A,'), /row 3, column "label": the label is missing/],
  [csv().replace('A,dog', ',dog'), /row 3, column "client": the client is missing/],
  [csv().replace('0.5', 'nan'), /row 3, column "dog": "nan" is not a number/],
  [csv().replace('0.5', '0.9'), /row 3: the probabilities sum to 1.4/],
  [csv().replace('0.5', '-0.5'), /row 3: -0.5 is not a probability/],
  [csv({ value: (share) => share * 20 }), /row 2: 14 is not a probability.*logits/],
  [`label,epoch,a,b\n${'a,7,1.5,-2.5\nb,7,-0.5,3.5\n'.repeat(5)}`, /column "epoch", holds whole numbers/],
  ['label,p\n0,0.3\n1,0.8\n', /two at least/],
])('names the cause of fault %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(refusal(expect, message));
});

it('tells outputs from features', async () => {
  const looks = async (text) => looksLikePosteriors(await readTable(fileOf('q.csv', text)));
  expect(await looks(csv())).toBe(true);
  expect(await looks(csv({ value: (share) => Math.log(share) + 1.5 }))).toBe(true);
  expect(await looks('x,y,label\n-1.5,2,0\n0.3,-4,1\n')).toBe(false);
  expect(await looks('x,y,label\n1.5,2,a\n0.3,4,b\n')).toBe(false);
});
