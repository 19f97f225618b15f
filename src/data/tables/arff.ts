/** Weka's ARFF, dense or sparse, and KEEL's dialect of it. */
import { listed, plural } from '../../text/format';
import { InputError } from '../input-error';
import { checkCount, LIMITS } from '../limits';
import { canonicalName, isMissing } from './numbers';
import { type Dialect, separatedBy, splitRows } from './split';
import { type Declaration, type Row, sizeGuard, type Table, toColumns } from './table';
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
  return [...splitRows(name, text, dialect, { firstLine: line })][0]?.cells ?? [];
}

function readAttribute(file: string, text: string, line: number): Attribute {
  const [, word, type = ''] = ATTRIBUTE.exec(text) ?? [];
  const name = unquoted(word ?? '');
  if (type.startsWith('{') && type.includes('}')) {
    const list = type.slice(1, type.lastIndexOf('}'));
    const categories = cellsOf(file, list, line, list.includes(',') ? COMMAS : SPACES);
    return { name, type: 'nominal', categories: [...new Set(categories.map(canonicalName))] };
  }
  if (/^(numeric|real|integer)/i.test(type)) return { name, type: 'numeric' };
  if (/^(string|date)/i.test(type)) return { name, type: 'text' };
  throw new InputError(
    `${file}, row ${line}: cannot read ${quoted(text)}. An attribute needs a name, then numeric, real, integer, string, date or {values}.`,
  );
}

/** Returns the attributes, and the line and position at which the data starts. */
function readHeader(file: string, text: string) {
  const attributes: Attribute[] = [];
  const lists = new Map<string, string[]>();
  let line = 0;
  for (const { 0: raw, index } of text.matchAll(/[^\n]*\n?/g)) {
    line++;
    checkCount(`${file}, row ${line},`, raw.length, LONGEST_DECLARATION, 'characters');
    checkCount(file, line, LIMITS.rows, 'rows');
    const statement = raw.trim();
    const keyword = /^@(\w+?)s?\b/.exec(statement)?.[1].toLowerCase();
    if (keyword === 'data') return { attributes, lists, line: line + 1, at: index + raw.length };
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

function readData(
  file: string,
  text: string,
  firstLine: number,
  attributes: Attribute[],
  notices: string[],
): Row[] {
  const rows: Row[] = [];
  const guard = sizeGuard(file);
  let line = firstLine - 1;
  let weighted = false;
  for (const [raw] of text.matchAll(/[^\n]*\n?/g)) {
    line++;
    const whole = raw.trim();
    if (whole === '' || whole.startsWith('%')) continue;
    checkCount(`${file}, row ${line},`, raw.length, LONGEST_DECLARATION, 'characters');
    guard(attributes.length);
    const body = whole.replace(/, ?\{[\d.]+\}$/, '');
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
    rows.push({ line, cells });
  }
  if (weighted) notices.push('The rows have weights, which are ignored.');
  if (rows.length === 0) throw new InputError(`${file} has no rows of data.`);
  return rows;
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

export function readArff(name: string, text: string, notices: string[]): Table {
  const { attributes, lists, line, at } = readHeader(name, text);
  if (attributes.length < 2) throw new InputError(`${name} declares fewer than two attributes.`);
  const rows = readData(name, text.slice(at), line, attributes, notices);
  const inputs = lists.get('input');
  // A list of inputs with a name that is not declared is mistyped, and cannot be trusted to leave columns out.
  const trusted = inputs?.length && inputs.every((input) => attributes.some((other) => other.name === input));
  const columns = toColumns(
    attributes.map((attribute) => attribute.name),
    rows,
  ).map((column, index) => {
    const { name: own, ...declared } = attributes[index];
    if (lists.get('output')?.includes(own)) declared.role = 'output';
    else if (trusted && !inputs.includes(own)) declared.role = 'unused';
    return { ...column, declared };
  });
  const table: Table = {
    name,
    format: lists.size > 0 ? 'KEEL' : 'ARFF',
    hasHeader: true,
    columns,
    lines: Uint32Array.from(rows, (row) => row.line),
    decimal: { mark: 'point' },
    notices,
  };
  checkCategories(table);
  return table;
}
