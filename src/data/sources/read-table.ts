/** From the files that a user gives, in any format and any number, to one table. */
import { sum } from 'd3-array';
import { unpackAll } from '../archives/unpack';
import { type InputFile, isJson, isNpy, isParquet, isPicture, type OnProgress } from '../files';
import { readArrays } from '../formats/arrays';
import { readClassFolders } from '../formats/class-folders';
import { readLeaf } from '../formats/leaf';
import { readParquet } from '../formats/parquet';
import { InputError, isInputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import { folderOf, leftOutNotice } from '../selection';
import type { TableChoices } from '../tables/choices';
import { combine } from '../tables/combine';
import type { Found } from '../tables/found';
import { readCells } from '../tables/read';
import type { Table } from '../tables/table';

/** Pictures are the data when they lie in folders for classes, or when there is nothing else. */
export function arePicturesTheData(files: InputFile[]): boolean {
  const pictures = files.filter(isPicture);
  return pictures.length === files.length || new Set(pictures.map(({ name }) => folderOf(name))).size > 1;
}

async function readOne(file: InputFile, choices: TableChoices, onProgress: OnProgress): Promise<Table> {
  if (isParquet(file.bytes)) return readParquet(file, onProgress);
  return isJson(file.bytes) ? readLeaf(file) : readCells(file, choices, onProgress);
}

async function readEach(
  files: InputFile[],
  choices: TableChoices,
  notices: string[],
  onProgress?: OnProgress,
) {
  const total = sum(files, ({ bytes }) => bytes.length);
  checkCount('The selection', files.length, LIMITS.tables, 'tables');
  const found: Found[] = [];
  const failures: [string, Error][] = [];
  let done = 0;
  for (const file of files) {
    const { name: path, bytes } = file;
    const mayBeNote = /\.txt$/i.test(path) && path.includes('/');
    try {
      const table = await readOne(file, choices, (share) =>
        onProgress?.((done + share * bytes.length) / total),
      );
      found.push({ path, table, mayBeNote });
    } catch (error) {
      if (!mayBeNote || !isInputError(error)) throw error;
      failures.push([path, error]);
    }
    done += bytes.length;
    checkCount(
      'The selection',
      sum(found, ({ table }) => table.lines.length * table.columns.length),
      LIMITS.cells,
      'cells',
    );
  }
  for (const [path, { message }] of failures) notices.push(`Left out ${path}, which is no table: ${message}`);
  return { found, failure: failures.at(0)?.[1] };
}

export async function readTable(
  given: InputFile | InputFile[],
  choices: TableChoices = {},
  onProgress?: OnProgress,
): Promise<Table> {
  const files = await unpackAll([given].flat());
  const notices = files.flatMap(({ notice }) => notice ?? []);
  const takesPictures = arePicturesTheData(files);
  const others = files.filter((file) => isPicture(file) !== takesPictures);
  const data = files.filter((file) => isPicture(file) === takesPictures);
  if (others.length > 0) notices.push(leftOutNotice(others.map(({ name }) => name)));
  if (takesPictures)
    return combine(await readClassFolders(data, choices.test ?? [], notices), choices, notices);

  const arrays = data.filter(({ bytes }) => isNpy(bytes));
  const rest = data.filter(({ bytes }) => !isNpy(bytes));
  const { found, failure } = await readEach(rest, choices, notices, onProgress);
  if (arrays.length > 0) found.push(...(await readArrays(arrays, notices)));
  if (found.length === 0) throw failure;
  const table = combine(found, choices, notices);
  if (table.columns.length > 1 || table.pictures) return table;
  throw new InputError(
    `${table.name} has only one column. Separate its columns with commas, semicolons, tabs or spaces.`,
  );
}

/** Reads the files again only when a choice changes how they split into cells: not for another seed, fold or label. */
export function tableReader(files: InputFile[]) {
  let latest: { key: string; table: Promise<Table> } | undefined;
  return (choices: TableChoices, onProgress?: OnProgress): Promise<Table> => {
    const { header, decimal, encoding, sheet, test } = choices;
    const key = JSON.stringify([header, decimal, encoding, sheet, test]);
    if (latest?.key !== key) latest = { key, table: readTable(files, choices, onProgress) };
    return latest.table;
  };
}
