/** A column read as names: classes, clients or the categories of a feature. */
import { spelledOut } from './cells';
import { canonicalName, isMissingNumber, isNumber } from './numbers';
import { isMissingCategory, profileOf } from './profile';
import type { Table, TableColumn } from './table';

export const MISSING = -1;

export interface Categories {
  /** As declared, or else sorted, so that the order of the rows does not matter. */
  names: string[];
  /** For each data row, an index into `names`, or MISSING. */
  ofRow: Int32Array;
  counts: number[];
}

/** Puts "client 2" before "client 10". Not a collator, whose order may differ between runtimes. */
function sortKey(name: string): string {
  return name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}

export function categoriesOf(table: Table, given: TableColumn): Categories {
  const column = given.numbers ? { ...given, ...spelledOut(given) } : given;
  const { type, numbers } = profileOf(table, column);
  const nameOfValue = column.values.map((value) => {
    if (type === 'numeric' ? isMissingNumber(value) : isMissingCategory(column, value)) return undefined;
    return canonicalName(type === 'numeric' && /^-?\d+,\d\d?$/.test(value) ? value.replace(',', '.') : value);
  });
  const numberOf = new Map(nameOfValue.map((name, code) => [name, numbers[code]]));
  const found = [...numberOf.keys()].filter((name) => name !== undefined);
  const keys = new Map(found.map((name) => [name, sortKey(name)]));
  const compare = (a = '', b = '') => Number(a > b) - Number(a < b);
  const byNumber = found.every(isNumber);
  const names =
    column.declared?.categories?.filter((name) => numberOf.has(name)) ??
    found.sort(
      (a, b) =>
        (byNumber ? Number(numberOf.get(a)) - Number(numberOf.get(b)) : compare(keys.get(a), keys.get(b))) ||
        compare(a, b),
    );

  const indexOf = new Map<string | undefined, number>(names.map((name, index) => [name, index]));
  const ofValue = nameOfValue.map((name) => indexOf.get(name) ?? MISSING);
  const ofRow = column.codes.map((code) => ofValue[code]);
  const counts = names.map(() => 0);
  for (const index of ofRow) if (index !== MISSING) counts[index]++;
  return { names, ofRow, counts };
}

/** The same for names that differ only in capitals, spacing or a closing full stop. */
export function looseName(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').replace(/\.$/, '');
}

/** Two names that may well be meant as one. */
export function lookalikes(names: string[]): [string, string] | undefined {
  const seen = new Map<string, string>();
  for (const name of names.filter(({ length }) => length > 1)) {
    const key = looseName(name);
    const twin = seen.get(key);
    if (twin) return [twin, name];
    seen.set(key, name);
  }
  return undefined;
}
