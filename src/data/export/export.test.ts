import { spawnSync } from 'node:child_process';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { fileOf } from '../files.testkit';
import { load } from '../planning/plan.testkit';
import { int64, shapedInputs } from './arrays';
import { toCsv } from './csv';
import { toNpz } from './npz';
import { originArrays, preprocessingOf } from './partition';

it('keeps text as text and numbers as numbers in CSV', () => {
  const rows = [
    ['=1+1', ' @SUM(A1)', '-2+3', '＝A1', 'a;=b'],
    ['pêche', 'a,"b"', -1.5, '-1', Number.NaN],
  ];
  expect(toCsv(rows)).toBe(`\ufeff'=1+1,' @SUM(A1),'-2+3,'＝A1,"a;=b"\r\npêche,"a,""b""",-1.5,-1,\r\n`);
});

it('aligns the data of each .npy file to 64 bytes', () => {
  const file = unzipSync(toNpz({ labels: Uint16Array.of(1, 258) }))['labels.npy'];
  expect(strFromU8(file.subarray(10, 128))).toMatch(
    /^\{'descr': '<u2', 'fortran_order': False, 'shape': \(2,\), \} +\n$/,
  );
  expect([...file.subarray(128)]).toEqual([1, 0, 2, 1]);
});

it('refuses a shape that the values do not fill', () => {
  expect(() => toNpz({ q: { values: new Float32Array(5), shape: [2, 3] } })).toThrow(RangeError);
});

it('is read by NumPy without pickle', ({ skip }) => {
  const python = ['python3', '/usr/bin/python3', 'python'].find(
    (name) => spawnSync(name, ['-c', 'import numpy']).status === 0,
  );
  skip(!python, 'no Python with NumPy was found');
  const input = toNpz({
    rows: Int32Array.of(9, -1, 7).subarray(1),
    q: { values: Float32Array.of(0.5, 1, 2, 3, 4, 5), shape: [2, 3] },
    classes: ['pêche', '🍎', ''],
    none: [],
  });
  const script = `import io, json, sys, numpy
arrays = numpy.load(io.BytesIO(sys.stdin.buffer.read()), allow_pickle=False)
print(json.dumps({name: [array.dtype.str, array.tolist()] for name, array in arrays.items()}))`;
  expect(JSON.parse(spawnSync(python, ['-c', script], { input, encoding: 'utf8' }).stdout)).toEqual({
    rows: ['<i4', [-1, 7]],
    q: [
      '<f4',
      [
        [0.5, 1, 2],
        [3, 4, 5],
      ],
    ],
    classes: ['<U5', ['pêche', '🍎', '']],
    none: ['<U1', []],
  });
});

describe('of a table', () => {
  const rows = Array.from({ length: 48 }, (_, row) => [
    `p${row >> 1}`,
    row === 5 ? -999 : row + 0.5,
    ['clay', 'sand', ''][row % 3],
    ['01', '02'][(row >> 1) % 2],
  ]);
  const read = () =>
    load([fileOf('t.csv', ['patient,size,soil,label', ...rows].join('\n'))], { missing: ['-999'] });

  it('the preprocessing makes the inputs from the rows of the file', async () => {
    const dataset = await read();
    const { columns, classes } = JSON.parse(JSON.stringify(preprocessingOf(dataset)));
    const inputs = [...dataset.origins.train.row].flatMap((row) =>
      columns.flatMap(({ kind, missing, fill, mean, deviation, categories }, at) => {
        const cell = ['', ...missing].includes(String(rows[row][at + 1])) ? fill : rows[row][at + 1];
        return kind === 'number'
          ? Math.fround((cell - mean) / deviation)
          : categories.map((name) => Number(name === cell));
      }),
    );
    expect([inputs, classes]).toEqual([[...dataset.train.values], ['01', '02']]);
  });

  it.each([true, false])('the arrays open again, with or without names: %s', async (hasNames) => {
    const dataset = await read();
    const { train, test } = dataset;
    const samples = [...train.labels.keys()];
    const npz = toNpz({
      ...(hasNames && originArrays(dataset, samples)),
      client: int64(samples.map((sample) => Number(sample < 18))),
      label: int64(train.labels),
      x: shapedInputs(train),
      x_test: shapedInputs(test),
      label_test: int64(test.labels),
    });
    const again = await load([fileOf('partition.npz', npz)]);
    expect([again.train.labels, again.test.labels, again.train.width]).toEqual([
      train.labels,
      test.labels,
      train.width,
    ]);
    expect([again.clients.names, again.rowGroups?.column]).toEqual([
      ['0', '1'],
      hasNames ? 'group' : undefined,
    ]);
  });
});
