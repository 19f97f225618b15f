/** Stage 1 of 3: a file becomes columns of text. plan.ts gives them roles; encode.ts makes samples. */
import { listed } from '../../text/format';
import { isWorkbook, listZip, unpackAll } from '../archives';
import { baseName, hasTableName, type InputFile, isZip } from '../files';
import { InputError } from '../input-error';
import { checkSize, LIMITS } from '../limits';
import { isArff, readArff } from './arff';
import type { ReadOptions } from './choices';
import { decodeText } from './decode';
import { readDelimited, SEMICOLONS } from './delimited';
import { layOut } from './layout';
import { markProvedBy, readNumber } from './numbers';
import type { DecimalRule, Table, TableColumn } from './table';
import { readWorkbook } from './workbook';

const VALUES_TO_JUDGE_BY = 200;

/** The one table among files that may be packed, and may have notes beside them. */
function findTable(given: InputFile[]): InputFile {
  const isOpenDocument = (file: InputFile) =>
    isZip(file.bytes) && listZip(file).some(({ name }) => name === 'content.xml');
  const other = given.find(isOpenDocument);
  if (other) throw new InputError(`${other.name} is an OpenDocument file. Save it as CSV or .xlsx.`);
  const files = unpackAll(given, LIMITS.tableBytes);
  const named = files.length === 1 ? files : files.filter(({ name }) => hasTableName(name));
  const firm = named.filter(({ name }) => !/\.txt$/i.test(name));
  const tables = firm.length > 0 ? firm : named;
  if (tables.length === 0) {
    throw new InputError(
      `Found no CSV, TSV, ARFF, KEEL or .xlsx table in ${listed(given.map(({ name }) => name)) || 'the selection'}.`,
    );
  }
  if (tables.length > 1)
    throw new InputError(
      `Found several tables: ${listed(tables.map(({ name }) => name))}. Give one of them.`,
    );
  const [{ name, bytes }] = tables;
  checkSize(name, bytes.length, LIMITS.tableBytes);
  return { name: baseName(name), bytes };
}

/** The decimal mark that the file's columns of numbers agree on. */
function decimalRule(
  columns: TableColumn[],
  choice: ReadOptions['decimal'],
  doubtPoints: boolean,
): DecimalRule {
  if (choice === 'point' || choice === 'comma') return { mark: choice, chosenByUser: true };
  const marks = new Set(
    columns.flatMap(({ values }) =>
      values.slice(0, VALUES_TO_JUDGE_BY).flatMap((value) => markProvedBy(readNumber(value)) ?? []),
    ),
  );
  return { mark: marks.size === 1 ? [...marks][0] : undefined, doubtPoints };
}

/** Reads CSV, TSV, space-aligned text, ARFF, KEEL or .xlsx, told apart by content, also from a zip or gzip. */
export async function readTable(given: InputFile | InputFile[], options: ReadOptions = {}): Promise<Table> {
  const file = findTable([given].flat());
  const { name } = file;
  const notices: string[] = [];
  if (isWorkbook(file)) {
    const { rows, sheets } = await readWorkbook(file, options.sheet, notices);
    const layout = layOut(name, rows, options.header, notices);
    return {
      name,
      format: 'Excel workbook',
      ...layout,
      decimal: decimalRule(layout.columns, options.decimal, false),
      sheets,
      notices,
    };
  }
  const text = decodeText(file, options.encoding, notices);
  if (isArff(text)) return readArff(name, text, notices);
  const { rows, dialect } = readDelimited(name, text);
  const layout = layOut(name, rows, options.header, notices);
  const decimal = decimalRule(layout.columns, options.decimal, dialect === SEMICOLONS);
  return { name, format: dialect.format, ...layout, decimal, notices };
}
