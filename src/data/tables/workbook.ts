/** One sheet of an .xlsx workbook, as rows of text. */

import { strFromU8, strToU8, zipSync } from 'fflate';
import { listed } from '../../text/format';
import { listZip, unzip } from '../archives/zip';
import type { InputFile } from '../files';
import { InputError, messageOf } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import type { ReadOptions } from './choices';
import { type Row, type Table, textOf } from './table';
import { quoted } from './wording';

const EXCEL_ROWS = 1_048_576;
/** Cells that only carry formatting. Sheets often have them far beyond the data. */
const EMPTY_CELL = /<(\w+:)?c\s[^<>]*(\/>|>\s*<\/(\w+:)?c>)/g;
const ADDRESS = /<(?:\w+:)?(row|c)\s(?:[^<>]*?\s)?r\s*=\s*["']([^"'<>]*)/g;

const TAG = /<((?:\w+:)?(row|c))(?=[\s/>])([^<>]*)>/g;
const TAG_WITHOUT_ADDRESS = /<(\w+:)?(row|c)(?=[\s/>])(?![^<>]*\sr\s*=)/;

const columnNumber = (letters: string) =>
  [...letters].reduce((total, letter) => total * 26 + letter.charCodeAt(0) - 64, 0);
const columnLetters = (number: number): string =>
  number > 0
    ? columnLetters(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26))
    : '';

/** A row or cell may leave out its address, and then follows the one before. The library needs them all. */
function withAddresses(xml: string): string {
  if (!TAG_WITHOUT_ADDRESS.test(xml)) return xml;
  let row = 0;
  let column = 0;
  return xml.replace(TAG, (whole, tag, kind, rest) => {
    const [, letters, digits] = /\sr\s*=\s*["']([A-Z]*)(\d*)/.exec(rest) ?? [];
    if (kind === 'row') [row, column] = [digits ? Number(digits) : row + 1, 0];
    else column = letters ? columnNumber(letters.slice(0, 4)) : column + 1;
    return digits === undefined ? `<${tag} r="${columnLetters(column)}${row}"${rest}>` : whole;
  });
}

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
    columns = Math.max(columns, columnNumber(letters));
  }
  checkCount(name, columns, LIMITS.columns, 'columns');
  return rows * columns;
}

/** Unpacked within our limits and stored again uncompressed, which also keeps the library from starting workers. */
function checkedCopy(file: InputFile): ArrayBuffer {
  let cells = 0;
  const entries = listZip(file).filter(({ name }) => /^xl\/.*\.xml(\.rels)?$/.test(name));
  const parts = unzip(file, entries, LIMITS.tableBytes).map(({ name, bytes }) => {
    const text = strFromU8(bytes);
    const xml = (name.includes('/worksheets/') ? withAddresses(text) : text).replace(EMPTY_CELL, '');
    cells += cellsSpanned(file.name, xml);
    checkCount(file.name, cells, LIMITS.cells, 'cells');
    return [name, strToU8(xml)];
  });
  return zipSync(Object.fromEntries(parts), { level: 0 }).buffer as ArrayBuffer;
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
  const rows = chosen.data
    .map((cells, at) => ({ line: at + 1, cells: cells.map(textOf) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
  return { rows, sheets: { names, chosen: chosen.sheet } };
}
