import { spawnSync } from 'node:child_process';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { toCsv } from './csv';
import { toNpz } from './npz';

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
