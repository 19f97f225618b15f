/** Columns of yes and no. */
import { canonicalName, isMissing } from './numbers';
import { profileOf } from './profile';
import type { Table, TableColumn } from './table';

const YES = /^(1|y|yes|t|true)$/i;
const NO = /^(0|-1|n|no|f|false)$/i;

export function isFlag(table: Table, column: TableColumn): boolean {
  if (profileOf(table, column).distinct !== 2) return false;
  const names = column.values.filter((value) => !isMissing(value)).map(canonicalName);
  return names.some((name) => YES.test(name)) && names.some((name) => NO.test(name));
}

/** Also where it only ever says one of them, as the column of a class without rows does. */
export function isYesOrNo({ values, numbers }: TableColumn): boolean {
  const names =
    values.length > 6 || numbers ? [] : values.filter((value) => !isMissing(value)).map(canonicalName);
  return names.length > 0 && names.every((name) => YES.test(name) || NO.test(name));
}

/** 1 for each row that says yes. */
export function flagsOf({ values, codes }: TableColumn): Uint8Array {
  const isYes = values.map((value) => Number(YES.test(canonicalName(value))));
  return new Uint8Array(codes.length).map((_, row) => isYes[codes[row]]);
}
