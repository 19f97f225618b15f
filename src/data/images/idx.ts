/** The IDX files of MNIST and its kin: 0, 0, a type byte, the number of dimensions, their sizes, the data. */

import { countLabels, indices } from '../../math/arrays';
import { formatCount } from '../../text/format';
import type { Dataset, ImageShape, LabelledSamples } from '../dataset';
import { baseName, type InputFile, viewOf } from '../files';
import { InputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import { onlyOne } from './parts';

const UNSIGNED_BYTE = 8;

/** Both sets use the same file names, so the first training labels tell them apart. */
const KNOWN_SETS = [
  {
    title: 'Fashion-MNIST',
    firstLabels: [9, 0, 0, 3, 0, 2, 7, 2, 5, 5],
    classes: 'T-shirt/top,Trouser,Pullover,Dress,Coat,Sandal,Shirt,Sneaker,Bag,Ankle boot'.split(','),
  },
  { title: 'MNIST', firstLabels: [5, 0, 4, 1, 9, 2, 1, 3, 1, 4], classes: indices(10).map(String) },
];

interface IdxFile extends InputFile {
  shape: number[];
  data: Uint8Array;
}

export function isIdx(bytes: Uint8Array): boolean {
  return bytes[0] === 0 && bytes[1] === 0 && bytes[2] === UNSIGNED_BYTE && [1, 3, 4].includes(bytes[3]);
}

export function parseIdx({ name, bytes }: InputFile): IdxFile {
  const start = 4 + 4 * bytes[3];
  if (bytes.length < start) throw new InputError(`${name} is cut off in its header. Download it again.`);
  const shape = indices(bytes[3]).map((axis) => viewOf(bytes).getUint32(4 + 4 * axis));
  const promised = shape.reduce((product, size) => product * size);
  const data = bytes.subarray(start);
  if (data.length !== promised) {
    throw new InputError(
      `${name} is cut off or damaged: its header promises ${formatCount(promised)} bytes, ` +
        `and it holds ${formatCount(data.length)}. Download it again.`,
    );
  }
  if (promised === 0) throw new InputError(`${name} holds no samples.`);
  checkCount(name, shape[0], LIMITS.rows, 'samples');
  return { name, bytes, shape, data };
}

/** By name; where the names do not say, the largest file of its kind is for training. */
function isForTest(file: IdxFile, all: IdxFile[]): boolean {
  const name = baseName(file.name);
  if (/train/i.test(name)) return false;
  return /t10k|test/i.test(name) || all.some(({ shape }) => shape[0] > file.shape[0]);
}

function findParts(files: IdxFile[]): IdxFile[] {
  const parts = [
    { part: 'the training images', official: 'train-images-idx3-ubyte.gz', test: false, labels: false },
    { part: 'the training labels', official: 'train-labels-idx1-ubyte.gz', test: false, labels: true },
    { part: 'the test images', official: 't10k-images-idx3-ubyte.gz', test: true, labels: false },
    { part: 'the test labels', official: 't10k-labels-idx1-ubyte.gz', test: true, labels: true },
  ];
  const found = parts.map(({ part, test, labels }) =>
    onlyOne(
      files.filter((file) => (file.shape.length === 1) === labels && isForTest(file, files) === test),
      part,
    ),
  );
  const missing = parts.filter((_, at) => !found[at]).map(({ part, official }) => `${part} (${official})`);
  if (missing.length > 0) {
    throw new InputError(
      `Fashion-MNIST and MNIST need all four files at once. Missing: ${missing.join(', ')}.`,
    );
  }
  return found.filter((file) => file !== undefined);
}

function pair(images: IdxFile, labels: IdxFile): LabelledSamples {
  const count = images.shape[0];
  if (count !== labels.shape[0]) {
    throw new InputError(
      `${images.name} has ${formatCount(count)} images, but ${labels.name} has ` +
        `${formatCount(labels.shape[0])} labels. They come from different data sets.`,
    );
  }
  // A copy, so that the dataset owns its buffer and can be handed to a worker or stored.
  const values = new Uint8Array(images.data);
  return { count, width: values.length / count, values, labels: new Uint16Array(labels.data) };
}

export function readIdxSet(files: InputFile[]): Dataset {
  const [trainImages, trainLabels, testImages, testLabels] = findParts(files.map(parseIdx));
  const [, height, width, channels = 1] = trainImages.shape;
  if (String(trainImages.shape.slice(1)) !== String(testImages.shape.slice(1))) {
    throw new InputError(`The images in ${trainImages.name} and ${testImages.name} differ in size.`);
  }
  checkCount(`An image of ${trainImages.name}`, height * width * channels, LIMITS.columns, 'values');
  const image: ImageShape = { height, width, channels };
  const train = pair(trainImages, trainLabels);
  const test = pair(testImages, testLabels);

  const classCount = 1 + Math.max(...new Set(train.labels), ...new Set(test.labels));
  if (classCount < 2) throw new InputError(`${trainLabels.name} holds only one class.`);
  const known = KNOWN_SETS.find(({ firstLabels }) =>
    firstLabels.every((label, at) => train.labels[at] === label),
  );
  if (known && classCount > known.classes.length) {
    throw new InputError(
      `${known.title} has labels 0 to 9, but these files hold ${classCount - 1}. Download them again.`,
    );
  }
  const classes = known ? [...known.classes] : indices(classCount).map(String);
  return {
    title: known?.title ?? 'IDX images',
    classes,
    dataCounts: countLabels(train.labels, classes.length),
    train,
    test,
    image,
    notices: known ? [] : ['These IDX files are neither Fashion-MNIST nor MNIST, so classes go by number.'],
  };
}
