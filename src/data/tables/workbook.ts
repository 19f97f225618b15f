/** One sheet of an .xlsx workbook, as rows of text. */

import { maxIndex } from 'd3-array';
import { strFromU8, strToU8, zipSync } from 'fflate';
import { listed } from '../../text/format';
import { listZip, unzip } from '../archives/zip';
import type { InputFile } from '../files';
import type { Guesser } from '../guesses';
import { InputError, messageOf } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import type { ReadOptions } from '../plan-settings';
import { type Row, type Table, textOf } from './table';
import { quoted } from './wording';

const EXCEL_ROWS = 1_048_576;
/** Cells that only carry formatting. Sheets often have them far beyond the data. */
const EMPTY_CELL = /<(\w+:)?c\s[^<>]*(\/>|>\s*<\/(\w+:)?c>)/g;
const ADDRESS = /<(?:\w+:)?(row|c)\s(?:[^<>]*?\s)?r\s*=\s*["']([^"'<>]*)/g;

const SHEET = /<(\w+:)?sheet\s[^>]*?(\/>|>\s*<\/(\w+:)?sheet>)/g;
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
function checkedCopy(file: InputFile): { copy: ArrayBuffer; hidden: boolean[] } {
  let cells = 0;
  const hidden: boolean[] = [];
  const entries = listZip(file).filter(({ name }) => /^xl\/.*\.xml(\.rels)?$/.test(name));
  const files = unzip(file, entries, LIMITS.tableBytes);
  const relations = strFromU8(
    files.find(({ name }) => name.endsWith('workbook.xml.rels'))?.bytes ?? new Uint8Array(),
  );
  const charts = [...relations.matchAll(/<[^<>]*\/(chart|dialog)sheet["'][^<>]*>/g)].map(
    ([tag]) => /\sId=["']([^"']*)/.exec(tag)?.[1],
  );
  // A tab that is only a chart has no cells, and the library fails on it.
  const withoutCharts = (workbook: string) =>
    workbook.replace(SHEET, (tag) => {
      if (charts.includes(/:id=["']([^"']*)/.exec(tag)?.[1] ?? '')) return '';
      hidden.push(/\sstate=["'](very)?hidden/i.test(tag));
      return tag;
    });
  const parts = files.map(({ name, bytes }) => {
    const text = name === 'xl/workbook.xml' ? withoutCharts(strFromU8(bytes)) : strFromU8(bytes);
    const xml = (name.includes('/worksheets/') ? withAddresses(text) : text).replace(EMPTY_CELL, '');
    cells += cellsSpanned(file.name, xml);
    checkCount(file.name, cells, LIMITS.cells, 'cells');
    return [name, strToU8(xml)];
  });
  return { copy: zipSync(Object.fromEntries(parts), { level: 0 }).buffer as ArrayBuffer, hidden };
}

async function readSheets(file: InputFile) {
  const { copy, hidden } = checkedCopy(file);
  if (hidden.length === 0) throw new InputError(`${file.name} has no sheet of cells.`);
  const { default: readXlsx } = await import('read-excel-file/universal');
  try {
    return (await readXlsx(copy)).map((sheet, at) => ({ ...sheet, isHidden: hidden[at] }));
  } catch (error) {
    throw new InputError(
      `${file.name} is not a readable .xlsx workbook (${messageOf(error)}). Save it as CSV.`,
    );
  }
}

export async function readWorkbook(
  file: InputFile,
  choice: ReadOptions['sheet'],
  guesser: Guesser,
  notices: string[],
): Promise<{ rows: Row[]; sheets: Table['sheets'] }> {
  const sheets = await readSheets(file);
  const names = sheets.map(({ sheet }) => sheet);
  const sizes = sheets.map(({ data }) =>
    data.reduce((total, row) => total + row.filter((cell) => cell !== null).length, 0),
  );
  const given = String(choice ?? '');
  const byName = names.includes(given) ? names.indexOf(given) : Number(given) - 1;
  // The fullest sheet, because the first is often a cover page.
  const fullest = maxIndex(sizes);
  const shown = maxIndex(sizes, (size, at) => (sheets[at].isHidden ? 0 : size));
  const skipsHidden =
    given === '' &&
    sheets[fullest].isHidden &&
    !sheets[shown].isHidden &&
    sizes[shown] > 0 &&
    guesser.takes('hiddenSheets', `read the sheet ${quoted(names[shown])}, and not a hidden one`);
  const chosen = sheets[given !== '' ? byName : skipsHidden ? shown : fullest];
  if (!chosen)
    throw new InputError(`${file.name} has no sheet ${quoted(given)}. It has ${listed(names.map(quoted))}.`);
  if (given === '' && sizes.filter((size) => size > 0).length > 1) {
    notices.push(
      `Read the fullest ${skipsHidden ? 'visible ' : ''}sheet, ${quoted(chosen.sheet)}, of ${listed(names.map(quoted))}.`,
    );
  }
  const rows = chosen.data
    .map((cells, at) => ({ line: at + 1, cells: cells.map(textOf) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
  return { rows, sheets: { names, chosen: chosen.sheet } };
}
