/** NumPy arrays as a table of features or probabilities, or as images. */
import { argmax, indices, sum } from '../../math/arrays';
import { listed, plural } from '../../text/format';
import type { ImageShape } from '../dataset';
import { baseName, type InputFile } from '../files';
import type { Guesser } from '../guesses';
import { byteScale } from '../images/pixels';
import { InputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import type { Found } from '../tables/found';
import { canonicalName } from '../tables/numbers';
import { cellsOf, checkShape, type NewColumn, type Picture, textOf, typedTable } from '../tables/table';
import { type ArrayFile, type ArraySet, findArraySets } from './array-sets';
import { type NpyArray, readNpy } from './npy';

const widthOf = ({ shape }: NpyArray) => shape.slice(1).reduce((product, size) => product * size, 1);

async function readNames(file: ArrayFile | undefined): Promise<string[] | undefined> {
  if (!file || file.kind === 'O' || !(file.shape[0] <= LIMITS.columns)) return undefined;
  const { shape, at } = await readNpy(file);
  return indices(shape[0]).map((index) => canonicalName(textOf(at(index))));
}

/** Indices become the names that come with them. A one-hot row is the index of its 1. */
async function readColumn(
  file: ArrayFile,
  name: string,
  role: 'output' | 'client' | 'group',
  names?: string[],
): Promise<NewColumn> {
  const array = await readNpy(file);
  const [rows] = array.shape;
  const width = widthOf(array);
  checkShape(file.name, rows, width);
  const valueAt = (row: number) => {
    if (width === 1) return array.at(row);
    const marks = indices(width).map((at) => Number(array.at(row * width + at)));
    if (sum(marks) === 1 && marks.includes(1)) return argmax(marks);
    throw new InputError(
      `${file.name} gives each sample ${width} labels. Only one class for each sample can be used.`,
    );
  };
  const cells = cellsOf(rows, valueAt);
  // scikit-learn's classes_ are the labels themselves, not names for indices.
  const areValues = cells.values.every((value) => names?.includes(value));
  const areIndices = cells.values.every((value) => names?.[Number(value)] !== undefined);
  if (!names || new Set(names).size < names.length || !(areValues || areIndices))
    return { ...cells, name, declared: { type: 'text', role } };
  const values = areValues ? cells.values : cells.values.map((value) => names[Number(value)]);
  return { ...cells, values, name, declared: { type: 'nominal', categories: names, role } };
}

function layoutOf({ name, shape }: NpyArray): ImageShape & { isPlanar: boolean } {
  const [, first, second, third = 1] = shape;
  if (shape.length <= 4 && [1, 3, 4].includes(third))
    return { height: first, width: second, channels: third, isPlanar: false };
  if (shape.length === 4 && [1, 3].includes(first))
    return { height: second, width: third, channels: first, isPlanar: true };
  throw new InputError(
    `${name} has the shape (${shape.join(', ')}). Images must be flat, with 1 or 3 channels.`,
  );
}

function picturesOf(array: NpyArray, toByte: (value: number) => number): Picture[] {
  const { isPlanar, ...shape } = layoutOf(array);
  const { channels } = shape;
  const size = widthOf(array);
  checkCount(array.name, array.shape[0], LIMITS.rows, 'images');
  const decode = (start: number) => {
    const pixels = new Uint8Array(size);
    for (let at = 0; at < size; at++) {
      const from = isPlanar ? (at % channels) * (size / channels) + Math.floor(at / channels) : at;
      pixels[at] = toByte(Number(array.at(start + from)));
    }
    return pixels;
  };
  return indices(array.shape[0]).map((row) => ({ ...shape, decode: () => decode(row * size) }));
}

/** One scale for all sets, or training and test images would differ in brightness. */
function scaleOf(arrays: NpyArray[], guesser: Guesser, notices: string[]) {
  let [low, high] = [0, 0];
  for (const array of arrays) {
    const size = array.shape[0] * widthOf(array);
    if ('US'.includes(array.kind)) throw new InputError(`${array.name} holds text, not pixels.`);
    for (let at = 0; at < size; at++) {
      const value = Number(array.at(at));
      if (!Number.isFinite(value))
        throw new InputError(`${array.name} holds pixels that are missing or infinite.`);
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return byteScale(low, high, guesser, notices);
}

export const holdsImages = ({ inputs }: ArraySet) => (inputs?.shape.length ?? 0) > 2;

async function featureColumns(array: NpyArray, set: ArraySet): Promise<NewColumn[]> {
  const [rows] = array.shape;
  const width = widthOf(array);
  checkShape(array.name, rows, width);
  const names = await readNames(set.featureNames);
  return indices(width).map((at) => ({
    ...cellsOf(rows, (row) => array.at(row * width + at)),
    name: names?.length === width ? names[at] : '',
  }));
}

export async function readArrays(files: InputFile[], guesser: Guesser, notices: string[]): Promise<Found[]> {
  const sets = findArraySets(files);
  for (const set of sets) {
    if (
      !set.groups ||
      set.groups === set.labels ||
      !guesser.takes('groupArrays', 'keep the rows of each group together')
    )
      set.groups = undefined;
  }
  checkCount('The selection', sets.length, LIMITS.tables, 'tables');
  const used = new Set(sets.flatMap((set) => Object.values(set).map((file) => file?.name)));
  const unused = files.filter(({ name }) => !used.has(name));
  if (sets.length === 0) {
    // A pickled dictionary is one array with no shape, and reading it names the cause.
    await readNpy(files[0]);
    throw new InputError(`Found no array with a row for each sample in ${files[0].name}.`);
  }
  if (unused.length > 0)
    notices.push(
      `Left out ${plural(unused.length, 'array')} as not needed: ${listed(
        unused.map(({ name }) => name),
        5,
      )}.`,
    );

  const inputs = await Promise.all(sets.map((set) => set.inputs && readNpy(set.inputs)));
  const images = inputs.filter((array, at): array is NpyArray => holdsImages(sets[at]) && !!array);
  const toByte = scaleOf(images, guesser, notices);
  const found: Found[] = [];
  for (const [at, set] of sets.entries()) {
    const array = inputs[at];
    const columns = array && !holdsImages(set) ? await featureColumns(array, set) : [];
    if (set.clients)
      columns.push(await readColumn(set.clients, 'client', 'client', await readNames(set.clientNames)));
    if (set.groups) columns.push(await readColumn(set.groups, 'group', 'group'));
    if (set.labels)
      columns.push(await readColumn(set.labels, 'label', 'output', await readNames(set.classNames)));
    const rows = (array ?? set.labels)?.shape[0] ?? 0;
    const pictures = array && holdsImages(set) ? picturesOf(array, toByte) : undefined;
    if (pictures && !set.labels && !sets.some((other) => !other.inputs))
      throw new InputError(
        `${array?.name} holds ${plural(rows, 'image')}, but no array beside it holds as many labels.`,
      );
    const name = baseName(set.path.replace(/(?<=\.npz)\/train$/i, ''));
    found.push({ path: set.path, table: { ...typedTable(name, 'NumPy arrays', rows, columns), pictures } });
  }
  return found;
}
