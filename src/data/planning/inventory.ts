/** What was given: every file as cells, arrays or a picture. It holds no opinion on what any of them is for. */
import { sum } from 'd3-array';
import { type InputFile, isJson, isNpy, isParquet, isPicture, type OnProgress, sameBytes } from '../files';
import { readArrays } from '../formats/arrays';
import { readLeaf } from '../formats/leaf';
import { readParquet } from '../formats/parquet';
import { Guesser } from '../guesses';
import { isInputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import type { ReadOptions } from '../plan-settings';
import { byName } from '../selection';
import type { Found } from '../tables/found';
import { readCells } from '../tables/read';
import { cellsOf, numberColumns, type Table } from '../tables/table';

export interface Unread {
  path: string;
  error: Error;
  /** Whether the data can do without it: it may be a note, or unrelated. */
  isOptional: boolean;
}

export interface Inventory {
  files: InputFile[];
  tables: Found[];
  unread: Unread[];
  pictures: InputFile[];
  notices: string[];
  /** As in `Guesser`. */
  newer: string[];
}

const HIVE_NULL = '__HIVE_DEFAULT_PARTITION__';

/** Spark and Arrow keep a column that they partition by in the folders' names alone, as `site=north`. */
function withFolderColumns(path: string, table: Table, guesser: Guesser): Table {
  const added = [...path.matchAll(/(?<=^|\/)([^/=]+)=([^/]*)(?=\/)/g)].flatMap(([, name, value]) => {
    const text = value.replace(/(%[\da-f]{2})+/gi, (bytes) =>
      new TextDecoder().decode(Uint8Array.from(bytes.slice(1).split('%'), (hex) => Number.parseInt(hex, 16))),
    );
    return table.columns.some((column) => column.name === name)
      ? []
      : { name, ...cellsOf(table.lines.length, () => (value === HIVE_NULL ? '' : text)) };
  });
  if (added.length === 0 || !table.hasHeader) return table;
  if (!guesser.takes('folderColumns', 'read folders named key=value as columns')) return table;
  const own = table.columns.map((column) => ({ ...column, name: column.named ? column.name : '' }));
  // Before the others, where they cannot push the label out of the last place.
  return { ...table, columns: numberColumns([...added, ...own]) };
}

async function readOne(file: InputFile, options: ReadOptions, guesser: Guesser, onProgress: OnProgress) {
  if (isJson(file.bytes)) return readLeaf(file);
  return isParquet(file.bytes)
    ? readParquet(file, guesser, onProgress)
    : readCells(file, options, guesser, onProgress);
}

const firstLineOf = ({ bytes }: InputFile) => bytes.subarray(0, bytes.subarray(0, 10_000).indexOf(10) + 1);

/** @param given Unpacked. */
export async function takeInventory(
  given: InputFile[],
  options: ReadOptions,
  onProgress?: OnProgress,
): Promise<Inventory> {
  const guesser = new Guesser(options.reading);
  const sorted = given.toSorted(byName);
  const order = (some: InputFile[]) => some.flatMap((file) => (file.isExtra ? [] : file.name)).join('\n');
  const files =
    order(sorted) === order(given) ||
    guesser.takes('sortedFiles', 'take the files in the order of their names')
      ? sorted
      : given;
  const notices = files.flatMap(({ notice }) => notice ?? []);
  const tables: Found[] = [];
  const unread: Unread[] = [];
  const others = files.filter((file) => !isPicture(file));
  const texts = others.filter(({ bytes }) => !isNpy(bytes));
  checkCount('The selection', texts.length, LIMITS.tables, 'tables');

  const total = sum(texts, ({ bytes }) => bytes.length);
  let [done, cells] = [0, 0];
  // Extra files come last, so that it is they that a limit shuts out.
  const inTurn = texts.toSorted((a, b) => Number(!!a.isExtra) - Number(!!b.isExtra));
  for (const [turn, file] of inTurn.entries()) {
    const { name: path, bytes, isExtra } = file;
    const mayBeNote = /\.txt$/i.test(path) && path.includes('/');
    const twin = isExtra ? inTurn.slice(0, turn).find((other) => sameBytes(other.bytes, bytes)) : undefined;
    const report = (share: number) => onProgress?.((done + share * bytes.length) / total);
    try {
      const table = withFolderColumns(path, await readOne(file, options, guesser, report), guesser);
      checkCount('The selection', cells + table.lines.length * table.columns.length, LIMITS.cells, 'cells');
      cells += table.lines.length * table.columns.length;
      tables.push({ path, table, mayBeNote, isExtra, copyOf: twin?.name });
    } catch (error) {
      if (!isInputError(error)) throw error;
      // A damaged file that starts as another does is one of its kind, and must not go missing.
      const start = firstLineOf(file);
      const hasSibling =
        start.length > 1 && texts.some((other) => other !== file && sameBytes(firstLineOf(other), start));
      unread.push({
        path,
        error,
        isOptional: mayBeNote || (!!isExtra && !(hasSibling && guesser.knows('anyDepth'))),
      });
    }
    done += bytes.length;
  }
  const place = new Map(files.map(({ name }, at) => [name, at]));
  tables.sort((a, b) => Number(place.get(a.path)) - Number(place.get(b.path)));

  const arrays = others.filter(({ bytes }) => isNpy(bytes));
  for (const isExtra of [false, true]) {
    const some = arrays.filter((file) => !!file.isExtra === isExtra);
    if (some.length === 0) continue;
    try {
      tables.push(...(await readArrays(some, guesser, notices)).map((found) => ({ ...found, isExtra })));
    } catch (error) {
      if (!isInputError(error)) throw error;
      unread.push({ path: some[0].name.replace(/(?<=\.npz)\/.*/i, ''), error, isOptional: isExtra });
    }
  }
  return { files, tables, unread, pictures: files.filter(isPicture), notices, newer: [...guesser.newer] };
}
