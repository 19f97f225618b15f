/** The files in fixtures/saved were written by NumPy, pyarrow, Pillow and Python's archive modules. */
import { describe, expect, it } from 'vitest';
import { toNpz } from '../export/npz';
import { fileOf, fixture, png, refusal, zip } from '../files.testkit';
import { fingerprint } from '../fingerprint';
import { Guesser } from '../guesses';
import { openPicture, pictureDecoders } from '../images/picture';
import { resize } from '../images/pixels';
import { load, readImages } from '../planning/plan.testkit';

const samplesOf = ({ classes, train, test }) => ({ classes, train, test });
const countsOf = ({ classes, dataCounts }) =>
  Object.fromEntries(classes.map((name, at) => [name, dataCounts[at]]));
const csv = (header, count, line) => [
  fileOf('t.csv', [header, ...Array.from({ length: count }, (_, row) => line(row))].join('\n')),
];
const size = (row) => ((row * 7) % 5) + 0.5;
const kind = (row) => (row % 4 ? 'usual' : 'rare');

describe('Parquet', () => {
  it.each(['snappy', 'zstd'])('with %s reads like the same CSV', async (codec) => {
    const same = csv('size,soil,kind', 12, (row) => [
      size(row),
      ['clay', 'sand', 'peat'][row % 3],
      kind(row),
    ]);
    expect(samplesOf(await load(fixture(`saved/plants-${codec}.parquet`)))).toEqual(
      samplesOf(await load(same)),
    );
  });

  it('reads lists and structs with nulls, and tells 64-bit ids apart', async () => {
    const { table, plan } = await load(fixture('saved/nested.parquet'));
    expect([table.features, plan.groups]).toEqual([['v_0', 'v_1', 's.a'], 6]);
    expect(plan.columns.map(({ missing }) => missing)).toEqual([0, 1, 2, 1, 0]);
  });

  it("gives Hugging Face's images and class names", async () => {
    const { classes, train, image } = await load(fixture('saved/hub.parquet'));
    expect([classes, image]).toEqual([['wolf', 'ant'], { height: 2, width: 2, channels: 1 }]);
    expect([...train.labels]).toEqual([...train.labels].map((_, at) => (train.values[4 * at] / 10) % 2));
  });
});

it('reads the visible sheet, and under version 2 the fullest', async () => {
  const classesIn = async (reading) => (await load(fixture('saved/hidden.xlsx'), { reading })).classes;
  expect([await classesIn(3), await classesIn(2)]).toEqual([
    ['c', 'd'],
    ['a', 'b'],
  ]);
});

it("follows a tar's hard links", async () => {
  expect((await load(fixture('saved/linked.tgz'))).clients.names).toEqual(['north', 'south']);
});

describe('NumPy', () => {
  it("reads MedMNIST's layout", async () => {
    const { train, test, image } = await load(fixture('field/images.npz'));
    expect([train.count, test.count, image]).toEqual([24, 8, { height: 8, width: 8, channels: 1 }]);
  });

  it("reads Keras's names, with shares of 1, planes and one-hot labels", async () => {
    const { train, test } = await load(fixture('saved/keras.npz'), { copies: 'apart' });
    expect([...train.values.subarray(12, 18)]).toEqual([12, 16, 20, 13, 17, 21]);
    expect([[...train.labels], [...test.labels]]).toEqual([
      [0, 1, 0, 1, 0, 1, 0, 1],
      [0, 1],
    ]);
  });

  it('reads column-major 16-bit features, and labels that are byte strings', async () => {
    const same = csv('a,b,label', 12, (row) => [size(row), row % 3, kind(row)]);
    expect(samplesOf(await load(fixture('saved/columns.npz')))).toEqual(samplesOf(await load(same)));
  });

  it('reads our own export, with its clients, its names and the labels before re-labelling', async () => {
    const pixels = (count) => ({
      values: new Uint8Array(4 * count).map((_, at) => 200 + at + count),
      shape: [count, 2, 2, 1],
    });
    const int64 = (...values) => BigInt64Array.from(values, BigInt);
    const npz = toNpz({
      sample: int64(9, 8, 7, 6),
      client: int64(0, 0, 1, 1),
      label: int64(0, 1, 0, 0),
      new_label: int64(1, 1, 1, 0),
      classes: ['zebra', 'ant 🐜'],
      client_names: ['north', 'south'],
      x: pixels(4),
      x_test: pixels(2),
      label_test: int64(1, 0),
      about: { values: ['{}'], shape: [] },
    });
    const { classes, train, test, clients } = await load([fileOf('partition.npz', npz)]);
    expect([classes, [...train.labels], [...test.labels]]).toEqual([
      ['zebra', 'ant 🐜'],
      [0, 1, 0, 0],
      [1, 0],
    ]);
    expect([clients.names, [...clients.ofTrainSample], train.values]).toEqual([
      ['north', 'south'],
      [0, 0, 1, 1],
      pixels(4).values,
    ]);
  });
});

it("reads LEAF's users as clients, with or without a test file", async () => {
  const [leaf] = fixture('field/leaf.json');
  const { clients, table } = await load([leaf]);
  expect(clients.names).toEqual(['u1', 'u2']);
  expect([...clients.ofTrainSample]).toEqual([...table.trainRows].map((row) => row >> 3));
  const both = await load(
    ['data/train/mytrain.json', 'data/test/mytest.json'].map((name) => ({ ...leaf, name })),
  );
  expect([both.train.count, both.test.count, both.clients.names, both.table.features]).toEqual([
    16,
    16,
    ['u1', 'u2'],
    ['x1', 'x2'],
  ]);
});

describe('pictures', () => {
  const ORANGE = [255, 136, 0];
  it.each([
    ['colour.png', ORANGE],
    ['palette.png', ORANGE],
    ['progressive.jpg', ORANGE],
    ['rgb.jpg', ORANGE],
    ['turned.png', ORANGE],
    ['grey.jpg', [156, 156, 156]],
    ['deep.png', [136, 136, 136]],
    ['bits.png', [255, 255, 255]],
    ['clear.png', [255, 255, 255]],
  ])('%s is black on the left and %j on the right', async (name, right) => {
    const picture = openPicture(fixture(`saved/${name}`)[0], await pictureDecoders(), new Guesser());
    const pixels = resize(picture.decode(), picture, { height: 1, width: 2, channels: 3 });
    for (const [at, value] of [0, 0, 0, ...right].entries())
      expect(Math.abs(pixels[at] - value)).toBeLessThanOrEqual(name.endsWith('jpg') ? 2 : 0);
  });

  // The size and the four corners that Pillow's exif_transpose gives.
  it.each([
    [0, 32, [0, 80, 160, 240]],
    [1, 32, [0, 80, 160, 240]],
    [2, 32, [80, 0, 240, 160]],
    [3, 32, [240, 160, 80, 0]],
    [4, 32, [160, 240, 0, 80]],
    [5, 16, [0, 160, 80, 240]],
    [6, 16, [160, 0, 240, 80]],
    [7, 16, [240, 80, 160, 0]],
    [8, 16, [80, 240, 0, 160]],
    [9, 32, [0, 80, 160, 240]],
  ])('a photo of EXIF orientation %i is turned as a viewer shows it', async (orientation, width, corners) => {
    const [{ name, bytes }] = fixture('saved/turned.jpg');
    const ORIENTATION_AT = 49;
    const photo = { name, bytes: Uint8Array.from(bytes).with(ORIENTATION_AT, orientation) };
    const picture = openPicture(photo, await pictureDecoders(), new Guesser());
    expect(picture).toMatchObject({ width, height: 512 / width, channels: 3 });
    expect([...resize(picture.decode(), picture, { height: 2, width: 2, channels: 3 })]).toEqual(
      corners.flatMap((grey) => [grey, grey, grey]),
    );
  });

  it('are scaled by the mean over each new pixel', () => {
    const [from, to] = [3, 2].map((width) => ({ height: 1, width, channels: 1 }));
    expect([...resize(Uint8Array.of(0, 90, 30), from, to)]).toEqual([30, 50]);
  });
});

describe('a folder for each class', () => {
  const folders = (counts) =>
    Object.entries(counts).flatMap(([folder, count]) =>
      Array.from({ length: count }, (_, at) =>
        fileOf(
          `${folder}/${at}.png`,
          png([[at, 99, ...Buffer.from(folder)]].map((row) => [...row, ...Array(20).fill(0)].slice(0, 20))),
        ),
      ),
    );

  it('gives the same by itself and zipped, and another fingerprint when an image changes class', async () => {
    const files = fixture('field/image-folders');
    const dataset = await load(files);
    expect([countsOf(dataset), dataset.test.count]).toEqual([{ usual: 5, rare: 3 }, 2]);
    expect(samplesOf(await load([fileOf('a.zip', zip(files))]))).toEqual(samplesOf(dataset));
    expect(fingerprint(files.with(0, { ...files[0], name: 'image-folders/usual/9.png' }))).not.toBe(
      fingerprint(files),
    );
  });

  it.each([
    ['train and test', { 's/train/bus': 4, 's/train/train': 2, 's/test/bus': 1, 's/test/train': 2 }, 3],
    [
      'train, val and test',
      { 's/Training/bus': 4, 's/Training/train': 2, 's/val/bus': 5, 's/Testing/bus': 1 },
      1,
    ],
    ['a class called train', { 's/bus': 4, 's/train': 2 }, 1],
    ['roles inside the classes', { 's/bus/train': 4, 's/bus/test': 2, 's/train/train': 2 }, 2],
    ['test images without classes', { 's/train/bus': 4, 's/train/train': 2, 's/test': 9 }, 1],
    ['folders below the classes', { 's/bus/day': 2, 's/bus/night': 2, 's/train/rail': 2, s: 1 }, 1],
    ['a test folder by name', { 'old/bus': 4, 'old/train': 2, 'new/bus': 3 }, 3, { test: ['new'] }],
    [
      'sites',
      { 's/north/bus': 3, 's/north/train': 1, 's/south/bus': 1, 's/south/train': 1 },
      1,
      {},
      ['north', 'south'],
    ],
  ])('with %s', async (_, counts, tested, choices, sites) => {
    const dataset = await load(folders(counts), choices);
    expect([countsOf(dataset), dataset.test.count, dataset.clients?.names]).toEqual([
      { bus: 4, train: 2 },
      tested,
      sites,
    ]);
  });

  it('brings mixed sizes and colours to one, and tells of what is no picture', async () => {
    const others = [
      fileOf('s/b/big.jpg', png(Array(40).fill(Array(70).fill(7)))),
      fileOf('s/b/x.gif', 'GIF89a'),
      fileOf('s/b/c.png', fixture('saved/colour.png')[0].bytes),
    ];
    const files = [...folders({ 's/a': 4 }), ...others];
    const { image, notices } = await load(files);
    expect(image).toEqual({ height: 32, width: 32, channels: 3 });
    expect(notices.join(' ')).toMatch(/neither PNG nor JPEG: s\/b\/x.gif.*scaled to 32 × 32/);
    expect((await load(files, { side: 5 })).train.width).toBe(75);
  });
});

describe('pixel rows', () => {
  it.each([
    ['grey', 1, (at) => at],
    ['alternating colours', 3, (at) => at],
    ['colour planes', 3, (at) => 3 * (at % 64) + (at >> 6)],
  ])('in %s are read as images', async (_, channels, placeOf) => {
    // Brightness grows downwards, each colour has a level of its own, and the top row never changes.
    const pixel = (row, at) => Math.floor(at / channels / 8) * (row + 1) + 80 * (at % channels) + 10;
    const places = Array.from({ length: 64 * channels }, (_, at) => at);
    const files = csv(['label', ...places.map((at) => `pixel${at}`)], 8, (row) => [
      row % 2,
      ...places.map((at) => pixel(row, placeOf(at))),
    ]);
    const { image, train } = await readImages([...files, { ...files[0], name: 'test.csv' }]);
    expect(image).toEqual({ height: 8, width: 8, channels });
    expect([...train.values.subarray(-places.length)]).toEqual(places.map((at) => pixel(7, at)));
  });
});

const images = (shape, labels = { values: new Uint8Array(4), shape: [4] }) => [
  fileOf('a.npz', toNpz({ x: { values: new Uint8Array(shape.reduce((a, b) => a * b)), shape }, y: labels })),
];

it.each([
  ['pickled arrays', fixture('saved/pickled.npz'), /pickled.*never unpickled/],
  ['volumes', images([4, 5, 5, 5]), /shape \(4, 5, 5, 5\)/],
  [
    'several labels a sample',
    images([4, 2, 2], { values: new Uint8Array(8).fill(1), shape: [4, 2] }),
    /each sample 2 labels/,
  ],
  ['too few labels', images([5, 2, 2]), /4 labels, but .* has 5 rows/],
  [
    "LEAF's text",
    [fileOf('a.json', '{"users": ["a"], "user_data": {"a": {"x": ["to be"], "y": ["o"]}}}')],
    /list of numbers, not text/,
  ],
  [
    'a picture that declares a vast size',
    [fileOf('a/1.png', png([[0]], 30_000, 30_000))],
    /30000 × 30000, has more than the limit of 50,000,000 pixels/,
  ],
  ['one class', [fileOf('a/1.png', png([[0]])), fileOf('a/2.png', png([[0]]))], /only one class/],
  ['other formats', [fileOf('a/1.webp', 'RIFF'), fileOf('b/2.webp', 'RIFF')], /Only PNG and JPEG/],
])('names the cause of %s', async (_, files, message) => {
  await expect(load(files)).rejects.toThrow(refusal(expect, message));
});
