/** Parquet, a column at a time. A column of lists becomes several, and one of image files gives the samples. */
import type { FileMetaData } from 'hyparquet';
import { sum } from '../../math/arrays';
import { baseName, bufferOf, type InputFile, type OnProgress } from '../files';
import type { Guesser } from '../guesses';
import { openPicture, pictureDecoders } from '../images/picture';
import { asDamage, damaged, InputError } from '../input-error';
import { checkCount, checkSize, LIMITS } from '../limits';
import { canonicalName } from '../tables/numbers';
import {
  cellsOf,
  checkShape,
  type Declaration,
  type NewColumn,
  type Picture,
  type Table,
  typedTable,
} from '../tables/table';
import { quoted } from '../tables/wording';

async function readMetadata({ name, bytes }: InputFile) {
  const { parquetMetadata, parquetSchema } = await import('hyparquet');
  try {
    const file = bufferOf(bytes);
    const metadata = parquetMetadata(file);
    const fields = parquetSchema(metadata).children;
    // Hugging Face keeps an image as a struct of its file's bytes and path.
    const image = fields.find(({ children }) => children.some(({ element }) => element.name === 'bytes'));
    return {
      file,
      metadata,
      names: fields.map(({ element }) => element.name),
      imageName: image?.element.name,
    };
  } catch (error) {
    throw asDamage(name, error);
  }
}

export async function parquetHoldsImages(file: InputFile): Promise<boolean> {
  return (await readMetadata(file)).imageName !== undefined;
}

/** Hugging Face stores classes as indices, and their names in the file's notes. */
function classNamesOf({ key_value_metadata: notes }: FileMetaData, column: string): string[] | undefined {
  try {
    const { names } = JSON.parse(notes?.find(({ key }) => key === 'huggingface')?.value ?? '').info.features[
      column
    ];
    return [...new Set<string>(names.map((name: unknown) => canonicalName(String(name))))];
  } catch {
    return undefined;
  }
}

/** pandas notes which columns are its index. One without a name gets a name of this form. */
function indexRole(
  { key_value_metadata: notes }: FileMetaData,
  name: string,
  guesser: Guesser,
): Declaration['role'] {
  if (/^__index_level_\d+__$/.test(name)) return 'unused';
  try {
    const { index_columns: index } = JSON.parse(notes?.find(({ key }) => key === 'pandas')?.value ?? '');
    return index.includes(name) && guesser.takes('pandasIndex', `leave out the index ${quoted(name)}`)
      ? 'index'
      : undefined;
  } catch {
    return undefined;
  }
}

/** A list of one length gives a column for each place, and a struct one for each field. A null is a gap in all of them. */
function columnsOf(
  file: string,
  name: string,
  values: unknown[],
  guesser: Guesser,
  classNames?: string[],
): NewColumn[] {
  const rows = values.length;
  const given = values.filter((value) => value !== null && value !== undefined);
  const [first] = given;
  const isNested = typeof first === 'object' && !(first instanceof Date);
  const isList =
    Array.isArray(first) && given.every((value) => Array.isArray(value) && value.length === first.length);
  const isStruct = isNested && !Array.isArray(first) && !ArrayBuffer.isView(first);
  const isWhole = isList && given.length === rows;
  if (
    isWhole ||
    ((isList || isStruct) && guesser.takes('nestedParquet', `read the values inside column ${quoted(name)}`))
  ) {
    const keys = Object.keys(first as object);
    checkShape(file, rows, keys.length);
    return keys.flatMap((key) => {
      const inner = values.map((value) => (value as Record<string, unknown> | null)?.[key]);
      const own = `${name}${isList ? '_' : '.'}${key}`;
      return isList
        ? { ...cellsOf(rows, (row) => inner[row]), name: own }
        : columnsOf(file, own, inner, guesser);
    });
  }
  if (classNames) {
    const cells = cellsOf(rows, (row) => classNames[Number(values[row] ?? -1)]);
    return [{ ...cells, name, declared: { type: 'nominal', categories: classNames } }];
  }
  return [{ ...cellsOf(rows, (row) => (isNested ? '' : values[row])), name }];
}

async function picturesOf(name: string, values: unknown[], guesser: Guesser): Promise<Picture[]> {
  const decoders = await pictureDecoders();
  return values.map((value, row) => {
    const { bytes } = (value ?? {}) as { bytes?: unknown };
    const picture =
      bytes instanceof Uint8Array &&
      openPicture({ name: `${name}, row ${row + 1},`, bytes }, decoders, guesser);
    if (!picture) throw new InputError(`${name}, row ${row + 1}, holds no PNG or JPEG image.`);
    return picture;
  });
}

export async function readParquet(
  given: InputFile,
  guesser: Guesser,
  onProgress?: OnProgress,
): Promise<Table> {
  const name = baseName(given.name);
  const { file, metadata, names, imageName } = await readMetadata({ name, bytes: given.bytes });
  const rows = Number(metadata.num_rows);
  const chunks = metadata.row_groups.flatMap(({ columns }) =>
    columns.flatMap((chunk) => chunk.meta_data ?? []),
  );
  checkShape(name, rows, names.length);
  checkCount(name, sum(chunks.map(({ num_values }) => Number(num_values))), LIMITS.cells, 'cells');
  checkSize(
    `${name}, unpacked,`,
    sum(chunks.map((chunk) => Number(chunk.total_uncompressed_size))),
    LIMITS.unpackedBytes,
  );
  if (sum(metadata.row_groups.map((group) => Number(group.num_rows))) !== rows) throw damaged(name);
  if (!(rows > 0) || names.length === 0) throw new InputError(`${name} has no rows of data.`);
  if (chunks.some(({ codec }) => codec === 'LZO'))
    throw new InputError(`${name} is compressed with LZO, which cannot be opened here.`);

  const { parquetRead } = await import('hyparquet');
  const isPlain = chunks.every(({ codec }) => codec === 'SNAPPY' || codec === 'UNCOMPRESSED');
  const compressors = isPlain ? undefined : (await import('hyparquet-compressors')).compressors;
  const columns: NewColumn[] = [];
  let pictures: Picture[] | undefined;
  for (const [at, column] of names.entries()) {
    onProgress?.(at / names.length);
    let values: unknown[] = [];
    const onComplete = (read: unknown[][]) => {
      values = read.map(([value]) => value);
    };
    await parquetRead({
      file,
      metadata,
      compressors,
      columns: [column],
      utf8: column !== imageName,
      onComplete,
    }).catch((error: unknown) => {
      throw asDamage(`${name}, column ${quoted(column)},`, error);
    });
    if (values.length !== rows) throw damaged(name);
    if (column === imageName) pictures = await picturesOf(name, values, guesser);
    else {
      const role = indexRole(metadata, column, guesser);
      const own = columnsOf(name, column, values, guesser, classNamesOf(metadata, column));
      columns.push(
        ...own.map((one): NewColumn => (role ? { ...one, declared: { type: 'text', role } } : one)),
      );
    }
    checkShape(name, rows, columns.length);
  }
  return { ...typedTable(name, 'Parquet', rows, columns), pictures };
}
