/** A column's cells in typed arrays. Text is kept once for each different cell, and not at all for measurements. */
import { markProvedBy, readNumber, spellNumber } from './numbers';

/** More than any column of classes or categories may have, so that those keep every name as it is spelt. */
const SPELLINGS_KEPT = 2048;

/** The codes of cells that are kept as numbers. They tell what the spelling said of the decimal mark. */
export const NUMBER = {
  plain: -1,
  point: -2,
  comma: -3,
  pointOrThousands: -4,
  commaOrThousands: -5,
} as const;

export interface Cells {
  /** The different texts, in order of first appearance. */
  values: string[];
  /** For each data row, an index into `values`, or one of NUMBER. */
  codes: Int32Array;
  /** By row, for the codes of NUMBER. A cell that reads two ways is held as its smaller reading. */
  numbers?: Float64Array;
}

export const readsTwoWays = (code: number) => code <= NUMBER.pointOrThousands;

/** The cell, or for a number a spelling that reads the same. */
export function textAt({ values, codes, numbers }: Cells, row: number): string {
  const code = codes[row];
  if (code >= 0 || !numbers) return values[code];
  if (!readsTwoWays(code)) return spellNumber(numbers[row]);
  return numbers[row].toFixed(3).replace('.', code === NUMBER.commaOrThousands ? ',' : '.');
}

/** With a text for every cell, for a column that is read as names. */
export function spelledOut(cells: Cells): Cells {
  if (!cells.numbers) return cells;
  const builder = new CellsBuilder(cells.codes.length);
  for (let row = 0; row < cells.codes.length; row++) builder.addText(textAt(cells, row));
  return builder.finish();
}

const ZERO = '0'.charCodeAt(0);

/** For a cell of one to three digits, a number below 2,000 that no other has; else 0. */
function shortKey(cell: string): number {
  if (cell.length > 3) return 0;
  let key = 1;
  for (let at = 0; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return 0;
    key = 10 * key + digit;
  }
  return key;
}

export class CellsBuilder {
  private readonly values: string[] = [];
  private readonly codeOf = new Map<string, number>();
  /** One more than the codes of short cells, such as pixels, which so need no hashing. */
  private readonly shortCodes = new Uint16Array(2000);
  private codes: Int32Array;
  private numbers?: Float64Array;
  private count = 0;

  constructor(expectedRows: number) {
    this.codes = new Int32Array(expectedRows);
  }

  /** Whether it has seen so many different cells that it keeps no more numbers as text. */
  get isMeasured(): boolean {
    return this.values.length >= SPELLINGS_KEPT;
  }

  add(cell: string): void {
    if (!this.isMeasured || !this.addAsNumber(cell)) this.addText(cell);
  }

  addText(cell: string): void {
    const key = shortKey(cell);
    let code = this.shortCodes[key] - 1;
    if (code < 0) {
      code = this.codeOf.get(cell) ?? this.values.length;
      if (code === this.values.length) this.codeOf.set(cell, this.values.push(cell) - 1);
      if (key > 0 && code < SPELLINGS_KEPT) this.shortCodes[key] = code + 1;
    }
    this.push(code);
  }

  /** For formats that hold true numbers. */
  addValue(value: number): void {
    if (!this.isMeasured || !Number.isFinite(value)) this.addText(spellNumber(value));
    else this.addNumber(value, NUMBER.plain);
  }

  addNumber(value: number, code: number): void {
    this.push(code);
    this.numbers ??= new Float64Array(this.codes.length);
    this.numbers[this.count - 1] = value;
  }

  finish(): Cells {
    const { values, codes, numbers, count } = this;
    return { values, codes: codes.subarray(0, count), numbers: numbers?.subarray(0, count) };
  }

  private push(code: number): void {
    if (this.count === this.codes.length) {
      const { codes, numbers } = this;
      this.codes = new Int32Array(2 * codes.length + 16);
      this.codes.set(codes);
      this.numbers &&= new Float64Array(this.codes.length);
      this.numbers?.set(numbers ?? []);
    }
    this.codes[this.count++] = code;
  }

  private addAsNumber(cell: string): boolean {
    if (this.codeOf.has(cell)) return false;
    const readings = readNumber(cell);
    const { point, comma } = readings;
    // A 64-bit id has more digits than a number keeps.
    if (Math.abs(point) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(cell)) return false;
    const mark = markProvedBy(readings);
    if (mark) this.addNumber(readings[mark], NUMBER[mark]);
    else if (point === comma) this.addNumber(point, NUMBER.plain);
    else if (Math.round(1000 * point) === comma) this.addNumber(point, NUMBER.pointOrThousands);
    else if (Math.round(1000 * comma) === point) this.addNumber(comma, NUMBER.commaOrThousands);
    else return false;
    return true;
  }
}
