import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { allFinite } from '../math/arrays';
import { unpackAll } from './archives/unpack';
import { cifar10Files, fileOf, fixture, mnistFiles, refusal, tar, zip } from './files.testkit';
import { isInputError } from './input-error';
import { kindOfFiles, readImages, readTable, tableDataset } from './planning/plan.testkit';
import { tablePosteriors } from './posteriors/posteriors';

const lines = (count, line) => Array.from({ length: count }, (_, row) => line(row)).join('\n');
const workbook = readFileSync(new URL('tables/fixtures/fruit.xlsx', import.meta.url));
const workbookParts = Object.entries(unzipSync(workbook)).map(([name, bytes]) => fileOf(name, bytes));
const SHEET = 'xl/worksheets/sheet2.xml';
const sheet = strFromU8(unzipSync(workbook)[SHEET]);
const withSheet = (content) =>
  zip(workbookParts.map((part) => (part.name === SHEET ? fileOf(SHEET, content) : part)));

async function readAsTable(file) {
  const { train, test } = tableDataset(await readTable(file), {}, 0);
  expect(allFinite(train.values) && allFinite(test.values)).toBe(true);
}

describe('past a limit', () => {
  const zeros = Buffer.alloc(3e6);
  const lyingGzip = gzipSync(zeros);
  lyingGzip.writeUInt32LE(10, lyingGzip.length - 4);

  it.each([
    ['gzip', gzipSync(zeros)],
    ['gzip that lies about its size', lyingGzip],
    ['zip', zip([fileOf('a', zeros)])],
    [
      'zip of small gzips',
      zip([1, 2, 3, 4].map((part) => fileOf(`${part}.gz`, gzipSync(zeros.subarray(0, 9e5))))),
    ],
  ])('a %s is refused', async (_, bytes) => {
    await expect(unpackAll([fileOf('bomb', bytes)], undefined, 2e6)).rejects.toThrow(
      refusal(expect, /larger than the limit of 2 MB/),
    );
  });

  it.each([
    ['5,000 columns', () => lines(3, () => Array(5001).fill(1))],
    ['1,000,000 rows', () => '1,2\n'.repeat(1_000_002)],
    ['1,000 classes', () => `x,label\n${lines(4004, (row) => `${row % 7},${row % 1001}`)}`],
    ['100,000,000 cells', () => `${lines(10_100, (row) => [...Array(11).fill(`v${row % 1000}`), row % 2])}`],
    ['50,000,000 cells', () => withSheet(sheet.replace('r="F15"', 'r="ZZ900000"'))],
  ])('%s', async (limit, content) => {
    await expect(readAsTable(fileOf('big', content()))).rejects.toThrow(refusal(expect, `limit of ${limit}`));
  });
});

describe('cut-off and mutated input gives a result or an InputError', () => {
  const csv = `Title\nid;"size";soil;label\n${lines(12, (row) => `${row};${row % 5},5;'s${row % 3}';${row % 2}`)}`;
  const arff = `@relation r\n@attribute 'a b' real\n@attribute s {x,'y z'}\n@attribute c {0,1}\n@outputs c\n@data\n${lines(12, (row) => (row % 3 ? `${row}.5,x,${row % 2}` : `{0 ${row}, 1 'y z'}`))}`;
  const posteriors = `client,label,a,b\n${lines(8, (row) => `${row % 2},${'ab'[row % 2]},0.${row + 1},0.${9 - row}`)}`;
  const readAsImages = (file) => readImages([file]);
  const readPosteriors = async (file) => tablePosteriors(await readTable(file));
  const [images, ...otherIdx] = mnistFiles();
  const saved = (path) => fixture(path)[0].bytes;
  const amongPictures = ({ bytes }) =>
    readImages([...fixture('field/image-folders'), fileOf('image-folders/rare/9.png', bytes)], { side: 4 });
  const arrays = unzipSync(saved('saved/keras.npz'));
  const amongArrays =
    (name) =>
    ({ bytes }) =>
      readImages(Object.entries({ ...arrays, [name]: bytes }).map((entry) => fileOf(...entry)));

  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n\t ,;"\'{}%#?-.e019\\')));
  const edits = fc.array(fc.tuple(fc.constantFrom('set', 'insert', 'delete', 'cut'), fc.nat(), byte), {
    minLength: 1,
    maxLength: 5,
  });
  const mutate = (original, edits) =>
    edits.reduce(
      (bytes, [edit, place, value]) => {
        const at = place % (bytes.length + 1);
        return edit === 'cut'
          ? bytes.slice(0, at)
          : bytes.toSpliced(at, edit === 'insert' ? 0 : 1, ...(edit === 'delete' ? [] : [value]));
      },
      [...Buffer.from(original)],
    );

  it.each([
    ['CSV', csv, readAsTable],
    ['aligned text', csv.replaceAll(';', '  '), readAsTable],
    ['UTF-16', Buffer.from(`\ufeff${csv}`, 'utf16le'), readAsTable],
    ['ARFF', arff, readAsTable],
    ['a workbook', workbook, readAsTable],
    ["a workbook's sheet", sheet, ({ bytes }) => readAsTable(fileOf('a.xlsx', withSheet(bytes)))],
    ['posteriors', posteriors, readPosteriors],
    ['posteriors in an .npz', saved('field/post.npz'), readPosteriors],
    ['an .npy of images', arrays['x_train.npy'], amongArrays('x_train.npy')],
    ['an .npy of labels', arrays['y_train.npy'], amongArrays('y_train.npy')],
    ['Parquet', saved('saved/plants-snappy.parquet'), readAsTable],
    ['Parquet with Zstandard', saved('saved/plants-zstd.parquet'), readAsTable],
    ['Parquet of images', saved('saved/hub.parquet'), readAsImages],
    ['LEAF', saved('field/leaf.json'), readAsTable],
    ['PNG', saved('saved/palette.png'), amongPictures],
    ['JPEG', saved('saved/progressive.jpg'), amongPictures],
    ['JPEG with EXIF', saved('saved/turned.jpg'), amongPictures],
    ['a second table', csv, (file) => readAsTable([fileOf('a.csv', csv), file])],
    ['IDX', images.bytes, (file) => readImages([file, ...otherIdx])],
    ['tar', tar(mnistFiles()), readAsImages],
    ['zip', zip(mnistFiles()), readAsImages],
    ['CIFAR', gzipSync(tar(cifar10Files())), readAsImages],
  ])('%s', async (_, original, read) => {
    await read(fileOf('train', original));
    const survives = async (edits) => {
      const file = fileOf('train', mutate(original, edits));
      try {
        await kindOfFiles([file]);
        await read(file);
      } catch (error) {
        if (!isInputError(error)) throw error;
      }
    };
    await fc.assert(fc.asyncProperty(edits, survives), { seed: 1, numRuns: 150 });
  });
});
