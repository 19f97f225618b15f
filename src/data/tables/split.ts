/**
 * Splits text into cells. Papa Parse does not fit here: real tables have spaces before a quote, quotes
 * of both kinds in one file and runs of spaces as separators, and messages need line numbers.
 */
import { InputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import type { Row } from './table';

/** How long a quoted cell that spans lines may be. */
const LOOKAHEAD = 250_000;

export interface Dialect {
  /** For the user, such as "comma-separated". */
  format: string;
  /** Sticky: an unquoted cell. */
  cell: RegExp;
  /** Sticky: what stands between two cells, with any spaces before it. */
  separator: RegExp;
  /** Sticky: spaces before a cell, or before the line's end. */
  padding: RegExp;
  /** The separator, where it is one character and a line without quotes can simply be split at it. */
  character?: string;
  /** ARFF's: a backslash always escapes the next character. */
  backslashes?: boolean;
  /** Sticky: the rest of a line that holds no data, where a cell would start. */
  comment?: RegExp;
}

export function separatedBy(character: string, format: string): Dialect {
  const escaped = `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const space = `[^\\S\\n${escaped}]*`;
  return {
    format,
    character,
    cell: new RegExp(`[^${escaped}\\n]*`, 'y'),
    separator: new RegExp(space + escaped, 'y'),
    padding: new RegExp(space, 'y'),
  };
}

/** Where a sticky pattern that starts at `at` ends; -1 if it does not match. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

function endsLine(text: string, at: number, { padding, comment }: Dialect): boolean {
  const next = endOf(padding, text, at);
  return next === text.length || text[next] === '\n' || (!!comment && endOf(comment, text, next) >= 0);
}

/** The position of the quote that closes the one at `open`; -1 if there is none. */
function closingQuote(text: string, open: number, backslashes: boolean, overLines: boolean): number {
  const quote = text[open];
  for (let at = open + 1; at < text.length; at++) {
    if (text[at] === '\n' && !overLines) break;
    if (text[at] === '\\' && backslashes && text[at + 1] !== '\n') at++;
    else if (text[at] === quote && text[++at] !== quote) return at - 1;
  }
  return -1;
}

/** The cell that the quote at `open` encloses, unless the quote is just part of a word, as in 't Hooft. */
function quotedCell(text: string, open: number, dialect: Dialect) {
  const quote = text[open];
  for (const backslashes of dialect.backslashes ? [true] : [false, true]) {
    const close = closingQuote(text, open, backslashes, quote === '"' && !backslashes);
    if (close < 0) continue;
    const end = close + 1;
    if (endOf(dialect.separator, text, end) < 0 && !endsLine(text, end, dialect)) continue;
    const inner = text.slice(open + 1, close);
    const value = backslashes ? inner.replace(/\\(["'\\%])/g, '$1') : inner;
    return { value: value.replaceAll(quote + quote, quote), end };
  }
  return undefined;
}

/** What stands between two separators, unless a quote in it may reach past them. */
export function plainCell(between: string): string | undefined {
  const cell = between.trim();
  if (cell[0] === "'") return undefined;
  if (cell[0] !== '"') return cell;
  return cell.indexOf('"', 1) === cell.length - 1 ? cell.slice(1, -1).trim() : undefined;
}

function plainCells(text: string, at: number, { character }: Dialect): string[] | undefined {
  if (!character) return undefined;
  const end = text.indexOf('\n', at);
  // One cell too many is enough for the caller to see that the limit is passed.
  const cells = text
    .slice(at, end < 0 ? text.length : end)
    .split(character, LIMITS.columns + 1)
    .map(plainCell);
  return cells.every((cell) => cell !== undefined) ? cells : undefined;
}

/** Lets the reader of the rows take a line as it stands in the text. `take` gives the line's end, or -1. */
export interface Shortcut {
  take?(text: string, start: number, line: number): number;
}

/**
 * Yields every line that holds anything. A quoted cell may span lines.
 * @param pieces Each ends with a line.
 * @param lenient Lets faults pass, for trying a dialect that may be the wrong one.
 */
export function* splitRows(
  name: string,
  pieces: Iterable<string>,
  dialect: Dialect,
  { firstLine = 1, lenient = false, shortcut = {} as Shortcut } = {},
): Generator<Row> {
  const source = pieces[Symbol.iterator]();
  let hasMore = true;
  let text = '';
  for (let at = 0, line = firstLine; ; at++, line++) {
    while (hasMore && text.length - at < LOOKAHEAD) {
      const { done, value = '' } = source.next();
      hasMore = !done;
      // Joined, not added: a flat string is quicker to scan.
      text = [text.slice(at), value].join('');
      at = 0;
    }
    if (at >= text.length) return;
    const taken = shortcut.take?.(text, at, line) ?? -1;
    if (taken >= 0) {
      at = taken;
      continue;
    }
    const plain = plainCells(text, at, dialect);
    const row: Row = { line, cells: plain ?? [] };
    while (!plain && (row.cells.length > 0 || !endsLine(text, at, dialect))) {
      at = endOf(dialect.padding, text, at);
      const quoted = text[at] === '"' || text[at] === "'" ? quotedCell(text, at, dialect) : undefined;
      if (!lenient && !quoted && text[at] === '"' && closingQuote(text, at, false, false) < 0) {
        throw new InputError(
          `${name}, row ${line}, column ${row.cells.length + 1}: a quote opens and is not closed.`,
        );
      }
      const end = quoted?.end ?? endOf(dialect.cell, text, at);
      row.cells.push((quoted?.value ?? text.slice(at, end)).trim());
      if (row.cells.length > LIMITS.columns) break;
      if (quoted?.value.includes('\n')) line += quoted.value.split('\n').length - 1;
      at = end;
      if (endsLine(text, at, dialect)) break;
      at = endOf(dialect.separator, text, at);
    }
    if (!lenient) checkCount(name, row.cells.length, LIMITS.columns, 'columns');
    if (row.cells.some((cell) => cell !== '')) yield row;
    at = text.indexOf('\n', at);
    if (at < 0) return;
  }
}
