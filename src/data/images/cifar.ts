/** CIFAR's binary version: each record is its label bytes, then a red, a green and a blue plane. */
import { countLabels, sum } from '../../math/arrays';
import type { Dataset, LabelledSamples } from '../dataset';
import { baseName, type InputFile } from '../files';
import { InputError } from '../input-error';
import { CIFAR_10_CLASSES, CIFAR_100_CLASSES } from './cifar-classes';
import { onlyOne } from './parts';

const SIDE = 32;
const PLANE = SIDE * SIDE;
const IMAGE_BYTES = 3 * PLANE;

interface CifarLayout {
  title: string;
  archive: string;
  trainFiles: string[];
  testFile: string;
  namesFile: string;
  /** The last of them is the class; CIFAR-100 puts its coarse label first. */
  labelBytes: number;
  classes: string[];
}

const LAYOUTS: CifarLayout[] = [
  {
    title: 'CIFAR-10',
    archive: 'cifar-10-binary.tar.gz',
    trainFiles: [1, 2, 3, 4, 5].map((batch) => `data_batch_${batch}.bin`),
    testFile: 'test_batch.bin',
    namesFile: 'batches.meta.txt',
    labelBytes: 1,
    classes: CIFAR_10_CLASSES,
  },
  {
    title: 'CIFAR-100',
    archive: 'cifar-100-binary.tar.gz',
    trainFiles: ['train.bin'],
    testFile: 'test.bin',
    namesFile: 'fine_label_names.txt',
    labelBytes: 2,
    classes: CIFAR_100_CLASSES,
  },
];

const named = (files: InputFile[], name: string) =>
  files.filter((file) => baseName(file.name).toLowerCase() === name);

/** The versions of CIFAR that have at least one record file among `files`. */
export function cifarLayoutsIn(files: InputFile[]): CifarLayout[] {
  return LAYOUTS.filter(({ trainFiles, testFile }) =>
    [...trainFiles, testFile].some((name) => named(files, name).length > 0),
  );
}

function readRecords(
  files: InputFile[],
  { title, archive, labelBytes, classes }: CifarLayout,
): LabelledSamples {
  const recordBytes = labelBytes + IMAGE_BYTES;
  const refuse = (name: string, cause: string) =>
    new InputError(`${name} is cut off or is not ${title}: ${cause}. Download ${archive} again.`);
  for (const { name, bytes } of files) {
    if (bytes.length === 0) throw refuse(name, 'it is empty');
    if (bytes.length % recordBytes !== 0) throw refuse(name, 'it ends in the middle of an image');
  }
  const count = sum(files.map(({ bytes }) => bytes.length)) / recordBytes;
  const values = new Uint8Array(count * IMAGE_BYTES);
  const labels = new Uint16Array(count);
  let row = 0;
  for (const { name, bytes } of files) {
    for (let red = labelBytes; red < bytes.length; red += recordBytes, row++) {
      labels[row] = bytes[red - 1];
      if (labels[row] >= classes.length) throw refuse(name, `it holds the label ${labels[row]}`);
      for (let pixel = 0, to = row * IMAGE_BYTES; pixel < PLANE; pixel++) {
        values[to++] = bytes[red + pixel];
        values[to++] = bytes[red + PLANE + pixel];
        values[to++] = bytes[red + 2 * PLANE + pixel];
      }
    }
  }
  return { count, width: IMAGE_BYTES, values, labels };
}

function classNames(files: InputFile[], { namesFile, classes }: CifarLayout): string[] {
  const text = new TextDecoder().decode(named(files, namesFile)[0]?.bytes.subarray(0, 65_536));
  const names = text.split(/[\r\n]/).flatMap((line) => line.trim() || []);
  return new Set(names).size === classes.length && names.length === classes.length ? names : [...classes];
}

export function readCifar(files: InputFile[], layout: CifarLayout): Dataset {
  const { title, archive, trainFiles, testFile } = layout;
  const names = [testFile, ...trainFiles];
  const found = names.map((name) => onlyOne(named(files, name), `${title}'s ${name}`));
  const missing = names.filter((_, at) => !found[at]);
  if (missing.length > 0) {
    throw new InputError(
      `${title} is missing ${missing.join(', ')}. Give ${archive}, or all the files in it.`,
    );
  }
  const [test, ...batches] = found.filter((file) => file !== undefined);
  const train = readRecords(batches, layout);
  const classes = classNames(files, layout);
  return {
    title,
    classes,
    dataCounts: countLabels(train.labels, classes.length),
    train,
    test: readRecords([test], layout),
    image: { height: SIDE, width: SIDE, channels: 3 },
    notices: [],
  };
}
