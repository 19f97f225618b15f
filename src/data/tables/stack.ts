/** Puts the rows of several tables under one another. Columns are matched by name. */
import { group, sum } from 'd3-array';
import { looseName } from './categories';
import { CellsBuilder, NUMBER } from './cells';
import { isNumber, spellNumber } from './numbers';
import { numbersOf, profileOf } from './profile';
import {
  checkShape,
  type Declaration,
  type NewColumn,
  numberColumns,
  type Table,
  type TableColumn,
  type TablePart,
} from './table';
import { quoted } from './wording';

export interface Layer extends Pick<TablePart, 'name' | 'isTest' | 'site'> {
  table: Table;
}

/** Every table is held against every other. */
const knownKeys = new WeakMap<Table, string[]>();

/** Columns without names go by their places. */
export function keysOf(table: Table): string[] {
  const { columns } = table;
  const keys =
    knownKeys.get(table) ??
    columns.map(({ name, named, number }) =>
      named ? name.toLowerCase().replace(/[\s_]+/g, ' ') : `#${number}`,
    );
  knownKeys.set(table, keys);
  return new Set(keys).size === keys.length ? keys : columns.map(({ name }) => name);
}

/** One file may write ">50K." or "Yes" throughout, where the files before it write ">50K" or "yes". */
function respelled(
  { values }: TableColumn,
  earlier: Set<string>,
  onChange: (from: string, to: string) => void,
): string[] {
  const own = new Set(values);
  const twins = new Map(
    [...earlier].filter((value) => !own.has(value)).map((value) => [looseName(value), value]),
  );
  return values.map((value) => {
    const twin =
      earlier.has(value) || value.length < 2 || isNumber(value) ? undefined : twins.get(looseName(value));
    if (twin) onChange(value, twin);
    return twin ?? value;
  });
}

function append(
  builder: CellsBuilder,
  table: Table,
  column: TableColumn,
  values: string[],
  marksDiffer: boolean,
): void {
  const { codes, numbers } = column;
  const profile = marksDiffer ? profileOf(table, column) : undefined;
  // Only its own file can tell what "1,234" means.
  const settled = profile?.type === 'numeric' && !profile.ambiguity ? numbersOf(table, column) : undefined;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code >= 0)
      builder.add(settled && !Number.isNaN(settled[row]) ? spellNumber(settled[row]) : values[code]);
    else if (settled) builder.addNumber(settled[row], NUMBER.plain);
    else builder.addNumber(numbers?.[row] ?? Number.NaN, code);
  }
}

/** Declared categories bind only where every file declares them. */
function mergeDeclarations(all: (Declaration | undefined)[]): Declaration | undefined {
  const role = all.find((declared) => declared?.role)?.role;
  const [first] = all;
  if (!first || all.some((declared) => declared?.type !== first.type)) return role && { type: 'text', role };
  const categories = first.categories && [...new Set(all.flatMap((declared) => declared?.categories ?? []))];
  return { type: first.type, categories, role };
}

export function stack(name: string, layers: Layer[], notices: string[]): Table {
  const tables = layers.map(({ table }) => table);
  const rows = sum(tables, ({ lines }) => lines.length);
  // The widest file sets the order of the columns.
  const keyed = tables
    .toSorted((a, b) => b.columns.length - a.columns.length)
    .flatMap((table) => keysOf(table).map((key, at) => ({ key, table, column: table.columns[at] })));
  const byKey = group(keyed, ({ key }) => key);
  checkShape(name, rows, byKey.size);

  const lines = new Uint32Array(rows);
  let end = 0;
  const parts = layers.map(({ table, ...part }): TablePart => {
    lines.set(table.lines, end);
    end += table.lines.length;
    return { ...part, start: end - table.lines.length, end };
  });
  const marks = new Set(tables.flatMap(({ decimal }) => decimal.mark ?? []));

  const columns = [...byKey.values()].map((same): NewColumn => {
    const builder = new CellsBuilder(rows);
    const earlier = new Set<string>();
    const absentFrom = parts.filter((part, at) => {
      const column = same.find(({ table }) => table === tables[at])?.column;
      if (!column) {
        for (let row = part.start; row < part.end; row++) builder.addText('');
        return true;
      }
      const changes: string[] = [];
      const isMeasured = column.values.length > 1000;
      const values = isMeasured
        ? column.values
        : respelled(column, earlier, (from, to) => changes.push(`${quoted(from)} as ${quoted(to)}`));
      if (changes.length > 0)
        notices.push(`In ${part.name}, read ${changes.slice(0, 3).join(', ')}, to match the other files.`);
      if (!isMeasured) for (const value of values) earlier.add(value);
      append(builder, tables[at], column, values, marks.size > 1);
      return false;
    });
    const [{ column: first }] = same;
    const declared = mergeDeclarations(same.map(({ column }) => column.declared));
    return { ...builder.finish(), name: first.named ? first.name : '', declared, absentFrom };
  });

  const [first] = tables;
  return {
    ...first,
    name,
    format: [...new Set(tables.map(({ format }) => format))].join(' and '),
    columns: numberColumns(columns),
    isTyped: tables.every(({ isTyped }) => isTyped),
    lines,
    parts,
    pictures: first.pictures && tables.flatMap(({ pictures }) => pictures ?? []),
    decimal: {
      ...first.decimal,
      mark: marks.size === 1 ? [...marks][0] : undefined,
      doubtPoints: tables.some(({ decimal }) => decimal.doubtPoints),
    },
    notices,
  };
}
