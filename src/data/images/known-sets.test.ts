import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { unpackAll } from '../archives/unpack';
import { cifar10Files, cifarRecord, fileOf, idx, mnistFiles, refusal, tar, zip } from '../files.testkit';
import { kindOfFiles, readImages } from '../planning/plan.testkit';
import { BUNDLED_FILES } from './bundled';

const gzipped = ({ name, bytes }) => fileOf(`${name}.gz`, gzipSync(bytes));
const replaced = (files, at, content) => files.with(at, fileOf(files[at].name, content));
const cifarArchive = gzipSync(tar(cifar10Files()));

describe('IDX', () => {
  it('reads the bundled Fashion-MNIST subset, with rising progress', async () => {
    const shares = [];
    const files = BUNDLED_FILES.map((name) => fileOf(name, readFileSync(`public/fashion-mnist/${name}`)));
    const { title, classes, dataCounts, train, test, image } = await readImages(
      await unpackAll(files, (share) => shares.push(share)),
    );
    expect([title, classes[9], test.count]).toEqual(['Fashion-MNIST', 'Ankle boot', 2000]);
    expect(dataCounts).toEqual(Array(10).fill(1000));
    expect(image).toEqual({ height: 28, width: 28, channels: 1 });
    // The pixel sum of the official set's first image.
    expect(train.values.subarray(0, 784).reduce((a, b) => a + b, 0)).toBe(76_247);
    expect(shares).toEqual(shares.toSorted());
    expect(shares.at(-1)).toBeGreaterThan(0.9);
  });

  it('tells MNIST by its first labels, and numbers the classes of other sets', async () => {
    expect(await readImages(mnistFiles())).toMatchObject({
      title: 'MNIST',
      dataCounts: [1, 3, 1, 1, 2, 1, 0, 0, 0, 1],
    });
    const other = await readImages(replaced(mnistFiles(), 1, idx([10], Array(10).fill(1))));
    expect([other.title, other.classes.length, other.notices.length]).toEqual(['IDX images', 8, 1]);
  });

  it.each([
    ['gzipped', mnistFiles().map(gzipped)],
    [
      'unpacked by the host under a .gz name',
      mnistFiles().map(({ name, bytes }) => fileOf(`${name}.gz`, bytes)),
    ],
    ['both ways, as torchvision keeps them', [...mnistFiles(), ...mnistFiles().map(gzipped)]],
    [
      'renamed and reordered',
      mnistFiles()
        .map(({ bytes }, at) => fileOf(`download (${at})`, bytes))
        .reverse(),
    ],
    [
      'zipped on a Mac',
      [
        fileOf(
          'a.zip',
          zip([...mnistFiles().map(gzipped), fileOf('__MACOSX/._train-images-idx3-ubyte', 'x')]),
        ),
      ],
    ],
    ['beside a README', [fileOf('README.md', '# MNIST'), ...mnistFiles()]],
  ])('reads the same %s', async (_, files) => {
    expect(await kindOfFiles(await unpackAll(files))).toBe('images');
    const samplesOf = ({ notices, plan, ...rest }) => rest;
    expect(samplesOf(await readImages(files))).toEqual(samplesOf(await readImages(mnistFiles())));
  });
});

describe('CIFAR', () => {
  it.each([
    ['its files', cifar10Files()],
    ['a .tar', [fileOf('data.tar', tar(cifar10Files()))]],
    ['a .tar.gz', [fileOf('download', cifarArchive)]],
    ['a zip', [fileOf('Archive.zip', zip(cifar10Files()))]],
  ])('reads CIFAR-10 from %s, with interleaved channels', async (_, files) => {
    const { train, test, classes } = await readImages(files);
    expect(await kindOfFiles(await unpackAll(files))).toBe('images');
    expect([[...train.labels], [...test.labels], classes[1]]).toEqual([[1, 2, 3, 4, 5], [0], 'automobile']);
    expect([...train.values.subarray(3072, 3078)]).toEqual([10, 20, 30, 11, 20, 30]);
  });

  it("takes CIFAR-100's fine label", async () => {
    const { train, classes } = await readImages([
      fileOf('train.bin', cifarRecord(13, 99)),
      fileOf('test.bin', cifarRecord(4, 0)),
    ]);
    expect([classes[train.labels[0]], classes.length]).toEqual(['worm', 100]);
  });

  const trial = '../shared/data/cifar-10-lt50.tar.gz';
  it('reads a real archive', async ({ skip }) => {
    skip(!existsSync(trial), `${trial} is absent`);
    const { dataCounts, test } = await readImages([fileOf('cifar.tar.gz', readFileSync(trial))]);
    expect([dataCounts[0], dataCounts[9], test.count]).toEqual([5000, 100, 2000]);
  });
});

const flipped = Buffer.from(gzipSync(mnistFiles()[0].bytes, { level: 0 }));
flipped[50] ^= 1;

it.each([
  ['a missing file', mnistFiles().slice(0, 3), /Missing: the test labels \(t10k-labels-idx1-ubyte.gz\)/],
  [
    'an error page',
    replaced(mnistFiles(), 0, '<!DOCTYPE html><title>404'),
    /train-images-idx3-ubyte holds a web page/,
  ],
  ['an error text', replaced(mnistFiles(), 0, 'Not found'), /train-images-idx3-ubyte is not an IDX file/],
  ['an empty file', replaced(mnistFiles(), 1, ''), /train-labels-idx1-ubyte is empty/],
  [
    'a header that lies',
    replaced(mnistFiles(), 0, idx([4e9, 28, 28], [1])),
    /promises 3,136,000,000,000 bytes/,
  ],
  ['one flipped bit', replaced(mnistFiles(), 0, flipped), /cut off or damaged/],
  ["another set's labels", replaced(mnistFiles(), 3, idx([1], [1])), /2 images, but .* 1 labels/],
  ['a cut-off archive', [fileOf('cifar-10-binary.tar.gz', cifarArchive.subarray(0, -30))], /cut off/],
  ['a cut-off tar', [fileOf('cifar-10-binary.tar', tar(cifar10Files()).subarray(0, 5000))], /cut off/],
  [
    'a cut-off batch',
    replaced(cifar10Files(), 2, cifarRecord(1).subarray(0, 99)),
    /data_batch_2.bin is cut off/,
  ],
  ['a missing batch', cifar10Files().slice(0, 5), /missing data_batch_5.bin/],
  ['two sets', [...cifar10Files(), ...mnistFiles()], /one data set at a time/],
  [
    'the Python version',
    [fileOf('a.tar', tar([fileOf('cifar-100-python/train', [0x80, 2, 125])]))],
    /Python version.*cifar-100-binary.tar.gz/,
  ],
  [
    'the Matlab version',
    [fileOf('data_batch_1.mat', 'MATLAB 5.0 MAT-file')],
    /Matlab version.*cifar-10-binary.tar.gz/,
  ],
  ['something else', [fileOf('cat.jpg', [255, 216, 255])], /cat.jpg is cut off/],
])('names the cause of %s', async (_, files, message) => {
  await expect(readImages(files)).rejects.toThrow(refusal(expect, message));
});
