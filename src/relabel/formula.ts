/**
 * A user's formula for the chance of a move. It arrives in links, so it is never run as code: jsep parses
 * it, and only the names and operations listed here can enter its tree.
 */
import jsep from 'jsep';
import { InputError } from '../data/input-error';
import { listed } from '../text/format';
import { quote } from '../text/quote';
import type { Cell } from './rule';

export const LONGEST_FORMULA = 500;
export const DEEPEST_NESTING = 20;

/** Each with what the page says of it. */
export const VARIABLES: Record<keyof Cell, string> = {
  q: "the model's probability of the class",
  z: 'the z-score of q among samples with the same label',
  t: "the class's threshold at this τ",
  w: 'ϖ, how much rarer the class is on this client',
  tau: 'τ, in percent',
};

type Operation = (a: number, b: number) => number;

/** A comparison gives 1 or 0. */
const OPERATORS: Record<string, Operation> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
};
const OF_ONE: Record<string, Operation> = {
  abs: Math.abs,
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
  tanh: Math.tanh,
};
const OF_SEVERAL: Record<string, Operation> = { min: Math.min, max: Math.max };
const OPERATIONS: Record<string, Operation> = { ...OPERATORS, ...OF_ONE, ...OF_SEVERAL, negate: (a) => -a };

export const FUNCTION_NAMES = Object.keys({ ...OF_SEVERAL, ...OF_ONE });

/** Plain data. An operation is an operator, a function or `negate`, and has one or two operands. */
export type Formula =
  { number: number } | { variable: keyof Cell } | { operation: string; operands: Formula[] };

export class FormulaError extends InputError {
  /** @param position Of the character at fault, from 0; the text's length for its end. */
  constructor(
    readonly reason: string,
    readonly position: number,
  ) {
    super(`has a mistake at character ${position + 1}: ${reason}.`);
  }
}

/** What a formula copied from the paper or a slide holds. One character for one, so that positions stay. */
const LOOKALIKES: Record<string, string> = { '−': '-', '–': '-', '×': '*', '·': '*', '\u00a0': ' ' };
const SPELLINGS = new Map([
  ['τ', 'tau'],
  ['ϖ', 'w'],
  ['Q', 'q'],
]);

type Syntax = jsep.Expression;

/** What we use of jsep's parser class, which its typings leave out. */
declare class JsepParser {
  constructor(text: string);
  index: number;
  readonly expr: string;
  readonly char: string;
  parse(): Syntax;
  throwError(message: string): never;
  gobbleSpaces(): void;
  gobbleExpressions(): Syntax[];
  gobbleExpression(): Syntax | false;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Syntax | false;
}

/** jsep reads JavaScript. This narrows it to arithmetic, and notes where each part begins. */
class Parser extends (jsep as unknown as { Jsep: typeof JsepParser }).Jsep {
  readonly starts = new Map<Syntax, number>();
  private depth = 0;

  override throwError(message: string): never {
    if (/^(Unclosed|Expected \))/.test(message)) this.fail('a closing bracket is missing');
    if (message.startsWith('Variable')) this.fail('an operator such as * is missing');
    if (/exponent|period/.test(message)) this.fail('this is not a number');
    if (message === 'Unexpected token )') this.index--;
    if (message === 'Unexpected token ,') this.index--;
    this.fail('a number or a name is missing');
  }

  override gobbleExpressions(): Syntax[] {
    const only = this.gobbleExpression() || this.fail('a number or a name is missing');
    if (this.char === ',') this.fail('a comma belongs only in min and max; write decimals with a point');
    if (this.char === ')' && this.depth === 0) this.fail('this bracket was never opened');
    return [only];
  }

  override gobbleExpression() {
    const node = super.gobbleExpression();
    if (!node || ['', ',', ')'].includes(this.char)) return node;
    this.fail(this.char === '=' ? 'write == to compare' : 'an operator such as * is missing');
  }

  override gobbleBinaryOp() {
    const operator = super.gobbleBinaryOp();
    if (!operator || Object.hasOwn(OPERATORS, operator)) return operator;
    this.fail(`there is no operator ${operator}`, this.index - operator.length);
  }

  /** A power binds tighter than a sign, as in mathematics: -z^2 is -(z^2). */
  override gobbleToken(): Syntax | false {
    this.gobbleSpaces();
    const start = this.index;
    if (this.depth++ > DEEPEST_NESTING) this.fail(`it is nested more than ${DEEPEST_NESTING} deep`);
    let node = super.gobbleToken();
    if (node && !this.starts.has(node)) this.starts.set(node, start);
    this.gobbleSpaces();
    const power = ['^', '**'].find((mark) => this.expr.startsWith(mark, this.index));
    if (node && power) {
      this.index += power.length;
      const right = this.gobbleToken() || this.fail('a number or a name is missing');
      node = { type: 'BinaryExpression', operator: '^', left: node, right };
      this.starts.set(node, start);
    }
    this.depth--;
    return node;
  }

  fail(reason: string, position = this.index): never {
    throw new FormulaError(reason, Math.min(position, this.expr.length));
  }
}

const isComparison = ({ operator }: Syntax) => /[<>=]/.test(String(operator));

function treeOf(syntax: Syntax, parser: Parser): Formula {
  const node = syntax as jsep.CoreExpression;
  const fail = (reason: string, at: Syntax = node) => parser.fail(reason, parser.starts.get(at) ?? 0);
  const apply = (operation: string, ...operands: Formula[]): Formula => ({ operation, operands });
  const read = (part: Syntax) => treeOf(part, parser);

  if (node.type === 'Literal' && typeof node.value === 'number')
    return Number.isFinite(node.value) ? { number: node.value } : fail('this number is too large');
  if (node.type === 'UnaryExpression' && node.operator !== '!')
    return node.operator === '-' ? apply('negate', read(node.argument)) : read(node.argument);
  if (node.type === 'BinaryExpression') {
    // A part in brackets has a start of its own.
    const chained = [node.left, node.right].some((part) => isComparison(part) && !parser.starts.has(part));
    if (isComparison(node) && chained)
      fail('comparisons cannot be chained; multiply them, as in (0 < z) * (z < 1)', node.right);
    return apply(node.operator, read(node.left), read(node.right));
  }
  if (node.type === 'CallExpression') {
    if (node.callee.type === 'MemberExpression') return read(node.callee);
    const name = node.callee.type === 'Identifier' ? String(node.callee.name) : undefined;
    if (name === undefined || Object.hasOwn(VARIABLES, name)) return fail('a * is missing before a bracket');
    if (!FUNCTION_NAMES.includes(name))
      fail(`${quote(name)} is not a function; the functions are ${listed(FUNCTION_NAMES)}`);
    const operands = node.arguments.map(read);
    if (name in OF_ONE)
      return operands.length === 1 ? apply(name, ...operands) : fail(`${name} takes one value`);
    if (operands.length < 2) fail(`${name} takes two values or more`);
    return operands.reduce((left, right) => apply(name, left, right));
  }
  const names = `the names are ${listed(Object.keys(VARIABLES))}`;
  if (node.type !== 'Identifier') return fail(`this is not arithmetic; ${names}`);
  const name = SPELLINGS.get(node.name) ?? node.name;
  if (Object.hasOwn(VARIABLES, name)) return { variable: name as keyof Cell };
  return fail(
    FUNCTION_NAMES.includes(name) ? `${name} needs brackets after it` : `${quote(name)} is unknown; ${names}`,
  );
}

/** @throws FormulaError, whose message completes "The formula …". */
export function parseFormula(text: string): Formula {
  if (text.length > LONGEST_FORMULA)
    throw new FormulaError(`it is longer than the limit of ${LONGEST_FORMULA} characters`, LONGEST_FORMULA);
  const plain = text.replace(/[^ -~]/g, (mark) => LOOKALIKES[mark] ?? mark);
  const stray = /[^\w \t\r\n.,()+\-*/^<>=!τϖ]/u.exec(plain);
  if (stray) throw new FormulaError(`${quote(stray[0])} has no meaning in a formula`, stray.index);
  const parser = new Parser(plain);
  return treeOf(parser.parse(), parser);
}

export function formulaMistake(text: string): FormulaError | undefined {
  try {
    parseFormula(text);
  } catch (error) {
    if (error instanceof FormulaError) return error;
    throw error;
  }
}

export function variablesOf(formula: Formula): Set<keyof Cell> {
  if ('operands' in formula) return new Set(formula.operands.flatMap((part) => [...variablesOf(part)]));
  return new Set('variable' in formula ? [formula.variable] : []);
}

export function evaluatorOf(formula: Formula): (cell: Cell) => number {
  if ('number' in formula) return () => formula.number;
  if ('variable' in formula) return (cell) => cell[formula.variable];
  const operation = OPERATIONS[formula.operation];
  const [left, right] = formula.operands.map(evaluatorOf);
  return right ? (cell) => operation(left(cell), right(cell)) : (cell) => operation(left(cell), 0);
}
