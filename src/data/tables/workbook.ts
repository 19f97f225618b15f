/** One sheet of an .xlsx workbook, as rows of text. */

import { strFromU8, strToU8, zipSync } from 'fflate';
import { listed } from '../../text/format';
import { unzip } from '../archives';
import type { InputFile } from '../files';
import { InputError, messageOf } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import type { ReadOptions } from './choices';
import { tidyText } from './decode';
import { type Row, sizeGuard, type Table } from './table';
import { quoted } from './wording';

const EXCEL_ROWS = 1_048_576;
/** Cells that only carry formatting. Sheets often have them far beyond the data. */
const EMPTY_CELL = /<(\w+:)?c\s[^<>]*(\/>|>\s*<\/(\w+:)?c>)/g;
const ADDRESS = /<(?:\w+:)?(row|c)\s(?:[^<>]*?\s)?r\s*=\s*["']([^"'<>]*)/g;

/** The library fills in every cell up to the farthest, so a tiny file could ask for billions. */
function cellsSpanned(name: string, xml: string): number {
  let rows = 0;
  let columns = 0;
  for (const [, tag, address] of xml.matchAll(ADDRESS)) {
    const [, letters, digits] = /^([A-Z]*)(\d+)$/.exec(address) ?? [];
    if (!digits || Number(digits) > EXCEL_ROWS) {
      throw new InputError(`${name} is damaged: ${quoted(address)} is not a place in a sheet.`);
    }
    if (tag === 'row') continue;
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((total, letter) => total * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  checkCount(name, columns, LIMITS.columns, 'columns');
  return rows * columns;
}

/** Unpacked within our limits and stored again uncompressed, which also keeps the library from starting workers. */
function checkedCopy(file: InputFile): ArrayBuffer {
  let cells = 0;
  const parts = unzip(file, LIMITS.tableBytes, (path) => /^xl\/.*\.xml(\.rels)?$/.test(path)).map(
    ({ name, bytes }) => {
      const xml = strFromU8(bytes).replace(EMPTY_CELL, '');
      cells += cellsSpanned(file.name, xml);
      checkCount(file.name, cells, LIMITS.cells, 'cells');
      return [name, strToU8(xml)];
    },
  );
  return zipSync(Object.fromEntries(parts), { level: 0 }).buffer as ArrayBuffer;
}

function textOf(cell: unknown): string {
  if (cell instanceof Date) return cell.toJSON()?.replace('T00:00:00.000Z', '') ?? '';
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  // The extra zero keeps a true number such as 1.234 from being taken for a thousand.
  if (typeof cell === 'number') return String(cell).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0');
  return tidyText(String(cell ?? '')).trim();
}

async function readSheets(file: InputFile) {
  const copy = checkedCopy(file);
  const { default: readXlsx } = await import('read-excel-file/universal');
  try {
    return await readXlsx(copy);
  } catch (error) {
    throw new InputError(
      `${file.name} is not a readable .xlsx workbook (${messageOf(error)}). Save it as CSV.`,
    );
  }
}

export async function readWorkbook(
  file: InputFile,
  choice: ReadOptions['sheet'],
  notices: string[],
): Promise<{ rows: Row[]; sheets: Table['sheets'] }> {
  const sheets = await readSheets(file);
  const names = sheets.map(({ sheet }) => sheet);
  if (sheets.length === 0) throw new InputError(`${file.name} has no sheets.`);
  const sizes = sheets.map(({ data }) =>
    data.reduce((total, row) => total + row.filter((cell) => cell !== null).length, 0),
  );
  const given = String(choice ?? '');
  const byName = names.includes(given) ? names.indexOf(given) : Number(given) - 1;
  // The fullest sheet, because the first is often a cover page.
  const chosen = sheets[given === '' ? sizes.indexOf(Math.max(...sizes)) : byName];
  if (!chosen)
    throw new InputError(`${file.name} has no sheet ${quoted(given)}. It has ${listed(names.map(quoted))}.`);
  if (given === '' && sizes.filter((size) => size > 0).length > 1) {
    notices.push(`Read the fullest sheet, ${quoted(chosen.sheet)}, of ${listed(names.map(quoted))}.`);
  }
  const guard = sizeGuard(file.name);
  const rows = chosen.data
    .map((cells, at) => ({ line: at + 1, cells: cells.map(textOf) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
  for (const { cells } of rows) guard(cells.length);
  return { rows, sheets: { names, chosen: chosen.sheet } };
}
