/** Small files that only name things: the classes that labels give as codes, or the columns of a file without a header. */
import { baseName, withoutEnding, wordsIn } from '../files';
import type { Found } from '../tables/found';
import { canonicalName } from '../tables/numbers';
import { numberColumns, type Table } from '../tables/table';
import type { Inventory } from './inventory';
import type { Ledger } from './ledger';

const OF_COLUMNS = /(^| )(features?|columns?|headers?|variables)( names?| list)?$/;
const OF_CLASSES = /(^| )(labels?|class(es)?|categories|names)( names?| map(ping)?| list)?$/;
const LARGEST_BYTES = 500_000;
const CODE_AND_NAME = /^(-?\d+)[\s,;:=]+"?(.*?\p{L}.*?)"?$/u;

export interface NameList {
  path: string;
  of: 'columns' | 'classes';
  /** In the file's order. Names without codes count from 0. */
  entries: [code: string, name: string][];
}

function entriesOf(bytes: Uint8Array): NameList['entries'] {
  const lines = new TextDecoder()
    .decode(bytes)
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  const coded = lines.map((line) => CODE_AND_NAME.exec(line));
  if (lines.length > 1 && coded.slice(1).every(Boolean))
    return coded.flatMap((found): NameList['entries'] =>
      found ? [[canonicalName(found[1]), found[2]]] : [],
    );
  return lines.every((line) => /\p{L}/u.test(line) && !/[,;\t]/.test(line))
    ? lines.map((line, at) => [String(at), line])
    : [];
}

const unnamedIn = ({ columns }: Table) => columns.filter(({ named }) => !named).length;

export function findNameLists({ files }: Inventory, tables: Found[], ledger: Ledger): NameList[] {
  return files.flatMap(({ name: path, bytes }): NameList | [] => {
    const words = wordsIn(withoutEnding(baseName(path)));
    const of = OF_COLUMNS.test(words) ? 'columns' : OF_CLASSES.test(words) && 'classes';
    if (!of || !/\.(txt|csv|tsv)$/i.test(path) || bytes.length > LARGEST_BYTES) return [];
    if ((ledger.told(path) ?? 'labels') !== 'labels') return [];
    const entries = entriesOf(bytes);
    const others = tables.filter((one) => one.path !== path);
    // Labels repeat, and the names of classes do not.
    const fits =
      of === 'columns'
        ? others.some(({ table }) => unnamedIn(table) === entries.length)
        : new Set(entries.map(([, name]) => name)).size === entries.length &&
          others.some(({ table }) => table.lines.length > 2 * entries.length);
    return entries.length > 1 &&
      fits &&
      ledger.guesser.takes('nameLists', `name the ${of} from ${ledger.nameOf(path)}`)
      ? { path, of, entries }
      : [];
  });
}

function named(table: Table, { of, entries }: NameList): Table | undefined {
  if (of === 'columns') {
    if (unnamedIn(table) !== entries.length) return undefined;
    const names = entries.map(([, name]) => name).values();
    const columns = table.columns.map((column) =>
      column.named ? column : { ...column, name: names.next().value },
    );
    const notices = table.notices.filter((notice) => !notice.endsWith('the columns go by number.'));
    return { ...table, columns: numberColumns(columns), notices };
  }
  const nameOf = new Map(entries);
  const label = table.columns.findLast(({ declared }) => declared?.role === 'output');
  if (
    !label ||
    label.numbers ||
    !label.values.every((code) => code === '' || nameOf.has(canonicalName(code)))
  )
    return undefined;
  const values = label.values.map((code) => nameOf.get(canonicalName(code)) ?? '');
  const declared = { type: 'nominal' as const, categories: [...nameOf.values()], role: 'output' as const };
  return {
    ...table,
    columns: table.columns.map((column) => (column === label ? { ...label, values, declared } : column)),
  };
}

export function withNames(found: Found[], lists: NameList[], ledger: Ledger): Found[] {
  return lists.reduce((hosts, list) => {
    const tables = hosts.map(({ table }) => named(table, list));
    if (tables.some(Boolean)) {
      ledger.enter(list.path, { role: 'labels', reason: `it names the ${list.of}` });
      ledger.notices.push(`The ${list.of} have their names from ${ledger.nameOf(list.path)}.`);
    } else ledger.leaveOut(list.path, `its names do not fit the ${list.of}`);
    return hosts.map((host, at) => ({ ...host, table: tables[at] ?? host.table }));
  }, found);
}
