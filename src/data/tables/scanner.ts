/** The quick way through a line of numbers, which nearly every line of a large table is: no string is made for them. */
import { type CellsBuilder, NUMBER } from './cells';
import { type Dialect, plainCell } from './split';

const NEWLINE = 0x0a;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const EXPONENT = 0x65;
const LOWER_CASE = 0x20;
/** Below this, digits make an exact double, and one division by a power of ten rounds as `Number` does. */
const EXACT = 1e15;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const TEXT = 0;

/**
 * Returns a function that adds the line at `start` to the columns and gives its end. It adds nothing
 * and gives -1 unless the line has the right number of plain cells, two numbers among them.
 * @param isOrdinary Whether a line that begins with this text is a row of data for sure.
 */
export function lineScanner(
  builders: CellsBuilder[],
  { character }: Dialect,
  isOrdinary: (first: string) => boolean,
) {
  const separator = (character ?? ' ').charCodeAt(0);
  const width = builders.length;
  const values = new Float64Array(width);
  const codes = new Int8Array(width);
  const starts = new Int32Array(width + 1);
  const texts = new Array<string>(width).fill('');

  /** Reads the cell at `start` into the arrays above, and gives its end. */
  function scan(text: string, start: number, column: number): number {
    const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
    let at = first;
    let digits = 0;
    let point = -1;
    let next = text.charCodeAt(at);
    // Nine digits at a time fit an integer, whose arithmetic is far quicker.
    for (;;) {
      const from = at;
      let some = 0;
      for (; next >= ZERO && next <= NINE && at - from < 9; next = text.charCodeAt(++at))
        some = (10 * some + next - ZERO) | 0;
      digits = digits * POWERS_OF_TEN[at - from] + some;
      if (next === POINT && point < 0) {
        point = at;
        next = text.charCodeAt(++at);
      } else if (!(next >= ZERO && next <= NINE)) break;
    }
    const digitsEnd = at;
    const hasExponent = (next | LOWER_CASE) === EXPONENT;
    while (next !== separator && next !== NEWLINE) next = text.charCodeAt(++at);

    codes[column] = TEXT;
    if (digitsEnd === first || point === first || (at > digitsEnd && !hasExponent) || at - start > 40)
      return at;
    // A 64-bit id stays text.
    if (point < 0 && !hasExponent && digits > Number.MAX_SAFE_INTEGER) return at;
    const decimals = point < 0 ? 0 : at - point - 1;
    const isExact = !hasExponent && digits < EXACT && decimals < POWERS_OF_TEN.length;
    values[column] = isExact
      ? (first > start ? -digits : digits) / POWERS_OF_TEN[decimals]
      : Number(text.slice(start, at));
    if (!Number.isFinite(values[column])) return at;
    const likeThousands =
      !hasExponent && decimals === 3 && point - first <= 3 && text.charCodeAt(first) !== ZERO;
    codes[column] = point < 0 ? NUMBER.plain : likeThousands ? NUMBER.pointOrThousands : NUMBER.point;
    return at;
  }

  return (text: string, start: number): number => {
    if (text.indexOf('\n', start) < 0) return -1;
    let numbers = 0;
    starts[0] = start;
    for (let column = 0; column < width; column++) {
      const end = scan(text, starts[column], column);
      if ((text.charCodeAt(end) === NEWLINE) !== (column === width - 1)) return -1;
      starts[column + 1] = end + 1;
      if (codes[column] !== TEXT) numbers++;
      else {
        // Between runs of spaces, only a number is sure to be one cell.
        const cell = character && plainCell(text.slice(starts[column], end));
        if (cell === undefined || (column === 0 && !isOrdinary(cell))) return -1;
        texts[column] = cell;
      }
    }
    if (numbers < 2) return -1;
    for (let column = 0; column < width; column++) {
      const builder = builders[column];
      if (codes[column] === TEXT) builder.add(texts[column]);
      else if (builder.isMeasured) builder.addNumber(values[column], codes[column]);
      else builder.addText(text.slice(starts[column], starts[column + 1] - 1));
    }
    return starts[width] - 1;
  };
}
