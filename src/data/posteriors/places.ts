import type { Posteriors } from './posteriors';

/** A row's file, and its data row there. */
export function placeOfRow(files: Posteriors['files'], row: number): { file: string; row: number } {
  let left = row;
  for (const { name, rows } of files) {
    if (left < rows) return { file: name, row: left };
    left -= rows;
  }
  throw new RangeError(`There is no row ${row}.`);
}
