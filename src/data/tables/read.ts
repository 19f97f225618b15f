/** Stage 1 of 3: a file of text or a workbook becomes columns. plan.ts gives them roles; encode.ts makes samples. */
import { isWorkbook } from '../archives/zip';
import { baseName, type InputFile, type OnProgress } from '../files';
import { InputError } from '../input-error';
import { checkSize, LIMITS } from '../limits';
import { isArff, readArff } from './arff';
import type { ReadOptions } from './choices';
import { countLines, decodeText, withStart } from './decode';
import { readDelimited, SEMICOLONS } from './delimited';
import { layOut } from './layout';
import { markProvedBy, readNumber } from './numbers';
import type { DecimalRule, Table, TableColumn } from './table';
import { readWorkbook } from './workbook';

const VALUES_TO_JUDGE_BY = 200;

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

/** Reads CSV, TSV, space-aligned text, ARFF, KEEL or .xlsx, told apart by content. */
export async function readCells(
  { name: path, bytes }: InputFile,
  options: ReadOptions,
  onProgress?: OnProgress,
): Promise<Table> {
  const name = baseName(path);
  const notices: string[] = [];
  checkSize(name, bytes.length, LIMITS.tableBytes);
  if (isWorkbook({ name, bytes })) {
    const { rows, sheets } = await readWorkbook({ name, bytes }, options.sheet, notices);
    const layout = layOut(name, { rows: rows.values(), expectedRows: rows.length }, options.header, notices);
    const decimal = decimalRule(layout.columns, options.decimal, false);
    return { name, format: 'Excel workbook', ...layout, decimal, sheets, notices };
  }
  const [start, pieces] = withStart(decodeText({ name, bytes }, options.encoding, notices, onProgress));
  if (/"user_data"\s*:\s*\{/.test(start))
    throw new InputError(
      `${name} looks like LEAF's JSON, but does not start as JSON in UTF-8 does. Save it so.`,
    );
  const lineCount = countLines(bytes, LIMITS.rows);
  if (isArff(start)) return readArff(name, pieces, lineCount, notices);
  const { rows, ...text } = readDelimited(name, start, pieces);
  const layout = layOut(name, { rows, expectedRows: lineCount, text }, options.header, notices);
  const decimal = decimalRule(layout.columns, options.decimal, text.dialect === SEMICOLONS);
  return { name, format: text.dialect.format, ...layout, decimal, notices };
}
