/** What a single cell says: a number as people write them, a date, or nothing. */

export type DecimalMark = 'point' | 'comma';

/** A cell's value under each decimal mark; NaN where it cannot be read that way. */
export type Readings = Record<DecimalMark, number>;

const MISSING = new Set(['', ...'? NA N/A n/a NaN nan NAN NULL null #N/A <NA> <null> \\N'.split(' ')]);

/** Among categories these may be real values; among numbers they cannot. */
const MISSING_NUMBER = /^([-–—.?*]+|n\.?\/?[ad]\.?|none|null|nil|-?nan|missing|unknown|#[a-z/0]+[!?]?)$/i;

const INFINITE = /^[+\-−]?(inf|infinity|∞|1\.#inf)$/i;

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const LIKE_THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;
const LONGEST_NUMBER = 400;

const FORMS = {
  point: /^[+-]?(\d+|[1-9]\d{0,2}([,\s'’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3}|(?=\.\d))(\.\d*)?([ed][+-]?\d+)?$/i,
  comma: /^[+-]?(\d+|[1-9]\d{0,2}([.\s'’]\d{3})+|(?=,\d))(,\d+)?([ed][+-]?\d+)?$/i,
};

const DATE =
  /^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?([-/.])(\d\d?|[a-z]{3})\2\d\d(\d\d)?|\d\d?:\d\d(:\d\d)?)([T\s,].*)?$/i;

export const isMissing = (cell: string) => MISSING.has(cell);
export const isInfinite = (cell: string) => INFINITE.test(cell);
export const isMissingNumber = (cell: string) =>
  isMissing(cell) || MISSING_NUMBER.test(cell) || isInfinite(cell);
export const isDate = (cell: string) => DATE.test(cell);

const finite = (value: number) => (Number.isFinite(value) ? value : Number.NaN);

/** Currency and percent signs are dropped; an accountant's (5) is −5. */
function bare(cell: string): string {
  return cell
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/[−–]/g, '-')
    .replace(/^([+-]?)\p{Sc}\s?/u, '$1')
    .replace(/\s?[%\p{Sc}]$/u, '');
}

export function readNumber(cell: string): Readings {
  if (cell.length > LONGEST_NUMBER) return { point: Number.NaN, comma: Number.NaN };
  if (PLAIN.test(cell) && !LIKE_THOUSANDS.test(cell)) {
    const point = finite(Number(cell));
    return { point, comma: cell.includes('.') ? Number.NaN : point };
  }
  const text = bare(cell);
  const read = (form: RegExp, groups: RegExp) =>
    form.test(text)
      ? finite(
          Number(
            text
              .replace(groups, '')
              .replace(',', '.')
              .replace(/d(?=[+-])/i, 'e'),
          ),
        )
      : Number.NaN;
  return { point: read(FORMS.point, /[,\s'’]/g), comma: read(FORMS.comma, /[.\s'’]/g) };
}

export function isNumber(cell: string): boolean {
  const { point, comma } = readNumber(cell);
  return !(Number.isNaN(point) && Number.isNaN(comma));
}

/** The mark that a cell proves, by being a number under that mark alone. */
export function markProvedBy({ point, comma }: Readings): DecimalMark | undefined {
  if (Number.isNaN(point) === Number.isNaN(comma)) return undefined;
  return Number.isNaN(comma) ? 'point' : 'comma';
}

/** A true number as a cell. The extra zero keeps 1.234 from being taken for a thousand. */
export function spellNumber(value: number): string {
  const text = String(value);
  return LIKE_THOUSANDS.test(text) ? `${text}0` : text;
}

/** One spelling for each number that names a class or a category: 1.0 and 01 are 1, but 1.10 is not 1.1. */
export function canonicalName(cell: string): string {
  if (/^[+-]?(\d+(\.0+|,00?)?|\d[.,]\d+e[+-]\d+)$/i.test(cell)) {
    const value = Number(cell.replace(',', '.'));
    if (Number.isSafeInteger(value)) return String(value);
  }
  return cell;
}
