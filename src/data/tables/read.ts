/** A file of text or a workbook becomes columns, which have no roles yet. */
import { isWorkbook } from '../archives/zip';
import { baseName, type InputFile, type OnProgress } from '../files';
import type { Guesser } from '../guesses';
import { InputError } from '../input-error';
import { checkSize, LIMITS } from '../limits';
import type { ReadOptions } from '../plan-settings';
import { isArff, readArff } from './arff';
import { countLines, decodeText, withStart } from './decode';
import { readDelimited, SEMICOLONS } from './delimited';
import { layOut } from './layout';
import { markProvedBy, readNumber } from './numbers';
import type { DecimalRule, Table, TableColumn } from './table';
import { quoted } from './wording';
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

/** C4.5 ends a row with a full stop, and takes what follows a bar for a comment: `72,F,negative.|3733`. */
function withoutBarComments(
  start: string,
  pieces: Iterable<string>,
  guesser: Guesser,
  notices: string[],
): [string, Iterable<string>] {
  const lines = start.slice(0, 100_000).split('\n').slice(1, -1).filter(Boolean);
  // Tags such as "drama|crime" have neither a full stop before the bar, nor a number after it.
  const hasComment = (line: string) => /^[^|]*,[^|,]*(\. *\|[^|,]*|[^|,\d] *\| *\d+)$/.test(line);
  if (lines.length === 0 || !lines.every(hasComment)) return [start, pieces];
  if (!guesser.takes('commentAfterBar', 'cut the comment after the bar from each row'))
    return [start, pieces];
  notices.push(
    `Took what follows the bar in each row for a comment, as in ${quoted(lines[0].replace(/.*,/, ''))}.`,
  );
  const cut = (text: string) => text.replace(/\.? *\|.*/g, '');
  function* all() {
    for (const piece of pieces) yield cut(piece);
  }
  return [cut(start), all()];
}

/** Reads CSV, TSV, space-aligned text, ARFF, KEEL or .xlsx, told apart by content. */
export async function readCells(
  { name: path, bytes }: InputFile,
  options: ReadOptions,
  guesser: Guesser,
  onProgress?: OnProgress,
): Promise<Table> {
  const name = baseName(path);
  const notices: string[] = [];
  checkSize(name, bytes.length, LIMITS.tableBytes);
  if (isWorkbook({ name, bytes })) {
    const { rows, sheets } = await readWorkbook({ name, bytes }, options.sheet, guesser, notices);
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
  const { rows, ...text } = readDelimited(name, ...withoutBarComments(start, pieces, guesser, notices));
  const layout = layOut(name, { rows, expectedRows: lineCount, text }, options.header, notices);
  const decimal = decimalRule(layout.columns, options.decimal, text.dialect === SEMICOLONS);
  return { name, format: text.dialect.format, ...layout, decimal, notices };
}
