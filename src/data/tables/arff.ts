/** Weka's ARFF, dense or sparse, and KEEL's dialect of it. */
import { listed, plural } from '../../text/format';
import { InputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import { canonicalName, isMissing } from './numbers';
import { type Dialect, separatedBy, splitRows } from './split';
import { type Declaration, numberColumns, type Row, rowGatherer, type Table } from './table';
import { firstCellWith, quoted } from './wording';

const COMMAS: Dialect = {
  ...separatedBy(',', 'ARFF'),
  cell: /[^\n]*?(?=,|[ \t]%|\n|$)/y,
  character: undefined,
  backslashes: true,
  comment: /%/y,
};
const SPACES: Dialect = { ...COMMAS, cell: /[^ \t\n]*/y, separator: /[ \t]+/y };

/** Sparse rows and declarations put a space between things where dense rows put a comma. */
const NAME = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const ATTRIBUTE = new RegExp(String.raw`^@attribute\s+(${NAME}|[^\s{]+)\s*(.*)$`, 'i');
const SPARSE_ENTRY = new RegExp(String.raw`\s*(\d+)\s+(${NAME}|[^\s,}]+)\s*[,}]`, 'gy');
const WEIGHT = /, ?\{\s*[\d.]+(e[+-]?\d+)?\s*\}$/i;
const VALUE_LIST = new RegExp(String.raw`^\{((?:(?<=[{,\s])(?:${NAME})|[^}])*)\}`);
/** Quoted text, to pass over, or a comment. A percent sign that ends a number is no comment. */
const COMMENT = new RegExp(String.raw`(?<=^|[{,\s])(?:${NAME})|((?:(?<!\d)%|%(?!\s*(?:[,}%]|$))).*)`, 'g');
const LONGEST_DECLARATION = 1_000_000;

interface Attribute extends Declaration {
  name: string;
}

export function isArff(text: string): boolean {
  return /^[ \t]*@(relation|attribute)\s/im.test(text.slice(0, LONGEST_DECLARATION));
}

function unquoted(word: string): string {
  return /^['"]/.test(word) ? word.slice(1, -1).replace(/\\(.)/g, '$1').trim() : word;
}

function cellsOf(name: string, text: string, line: number, dialect = COMMAS): string[] {
  return [...splitRows(name, [text], dialect, { firstLine: line })][0]?.cells ?? [];
}

function readAttribute(file: string, text: string, line: number): Attribute {
  const [, word, type = ''] = ATTRIBUTE.exec(text) ?? [];
  const name = unquoted(word ?? '');
  const list = VALUE_LIST.exec(type)?.[1];
  if (list !== undefined) {
    const categories = cellsOf(file, list, line, list.includes(',') ? COMMAS : SPACES);
    return { name, type: 'nominal', categories: [...new Set(categories.map(canonicalName))] };
  }
  if (/^(numeric|real|integer)/i.test(type)) return { name, type: 'numeric' };
  if (/^(string|date)/i.test(type)) return { name, type: 'text' };
  throw new InputError(
    `${file}, row ${line}: cannot read ${quoted(text)}. An attribute needs a name, then numeric, real, integer, string, date or {values}.`,
  );
}

interface Line {
  line: number;
  text: string;
}

/** The lines that are neither empty nor comments. */
function* linesOf(file: string, pieces: Iterable<string>): Generator<Line> {
  let line = 0;
  for (const piece of pieces) {
    for (const [raw] of piece.matchAll(/[^\n]*\n|[^\n]+/g)) {
      checkCount(`${file}, row ${++line},`, raw.length, LONGEST_DECLARATION, 'characters');
      const text = raw.trim();
      if (text !== '' && !text.startsWith('%')) yield { line, text };
    }
  }
}

/** Takes the lines up to @data. */
function readHeader(file: string, lines: Iterator<Line>) {
  const attributes: Attribute[] = [];
  const lists = new Map<string, string[]>();
  for (let next = lines.next(); !next.done; next = lines.next()) {
    const { line, text: statement } = next.value;
    checkCount(file, line, LIMITS.rows, 'rows');
    const keyword = /^@(\w+?)s?\b/.exec(statement)?.[1].toLowerCase();
    if (keyword === 'data') return { attributes, lists };
    if (keyword === 'attribute') attributes.push(readAttribute(file, statement, line));
    if (keyword === 'input' || keyword === 'output')
      lists.set(keyword, cellsOf(file, statement.replace(/^\S+/, ''), line));
    checkCount(file, attributes.length, LIMITS.columns, 'columns');
  }
  throw new InputError(`${file} declares attributes but has no @data line. Is it cut off?`);
}

/** `{index value, …}`: what is not listed is 0, or a nominal attribute's first value. */
function sparseCells(file: string, text: string, line: number, attributes: Attribute[]): string[] {
  const cells = attributes.map(({ categories }) => categories?.[0] ?? '0');
  let closed = /^\{\s*\}/.test(text);
  for (const [entry, index, value] of text.slice(1).matchAll(SPARSE_ENTRY)) {
    if (Number(index) >= cells.length)
      throw new InputError(`${file}, row ${line}: there is no attribute ${index}.`);
    cells[Number(index)] = unquoted(value);
    closed = entry.endsWith('}');
  }
  if (!closed) throw new InputError(`${file}, row ${line}: a sparse row must look like {0 1.5, 3 yes}.`);
  return cells;
}

function* readData(
  file: string,
  lines: Iterable<Line>,
  attributes: Attribute[],
  notices: string[],
): Generator<Row> {
  // Where a declared value holds a percent sign, only one after a space starts a comment.
  const hasPercents = attributes.some(({ categories }) => categories?.some((name) => name.includes('%')));
  let weighted = false;
  for (const { line, text } of lines) {
    const isPlain = hasPercents || !text.includes('%');
    const whole = isPlain ? text : text.replace(COMMENT, (found, comment) => (comment ? '' : found)).trim();
    const body = whole.replace(WEIGHT, '');
    weighted ||= body !== whole;
    const cells = body.startsWith('{')
      ? sparseCells(file, body, line, attributes)
      : cellsOf(file, body, line, body.includes(',') ? COMMAS : SPACES);
    if (cells.length === 0) continue;
    if (cells.length < attributes.length || cells.slice(attributes.length).some((cell) => cell !== '')) {
      throw new InputError(
        `${file}, row ${line} has ${plural(cells.length, 'value')}, but ${attributes.length} attributes are declared.`,
      );
    }
    yield { line, cells };
  }
  if (weighted) notices.push('The rows have weights, which are ignored.');
}

function checkCategories(table: Table): void {
  for (const column of table.columns) {
    const categories = column.declared?.categories;
    if (!categories) continue;
    const allowed = new Set(categories);
    const stray = column.values.findIndex((value) => !isMissing(value) && !allowed.has(canonicalName(value)));
    if (stray < 0) continue;
    throw new InputError(
      `${firstCellWith(table, column, stray)}: ${quoted(column.values[stray])} is not among the declared values, ${listed(categories.map(quoted))}.`,
    );
  }
}

export function readArff(
  name: string,
  pieces: Iterable<string>,
  expectedRows: number,
  notices: string[],
): Table {
  const source = linesOf(name, pieces);
  const { attributes, lists } = readHeader(name, source);
  if (attributes.length < 2) throw new InputError(`${name} declares fewer than two attributes.`);
  const gatherer = rowGatherer(name, attributes.length, expectedRows);
  for (const row of readData(name, source, attributes, notices)) gatherer.add(row);
  const { cells, lines } = gatherer.finish();
  if (lines.length === 0) throw new InputError(`${name} has no rows of data.`);
  const inputs = lists.get('input');
  // A list of inputs with a name that is not declared is mistyped, and cannot be trusted to leave columns out.
  const trusted = inputs?.length && inputs.every((input) => attributes.some((other) => other.name === input));
  const columns = attributes.map(({ name: own, ...declared }, at) => {
    if (lists.get('output')?.includes(own)) declared.role = 'output';
    else if (trusted && !inputs.includes(own)) declared.role = 'unused';
    return { ...cells[at], name: own, declared };
  });
  const table: Table = {
    name,
    format: lists.size > 0 ? 'KEEL' : 'ARFF',
    hasHeader: true,
    columns: numberColumns(columns),
    lines,
    decimal: { mark: 'point' },
    notices,
  };
  checkCategories(table);
  return table;
}
