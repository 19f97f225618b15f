/** Which columns of a table are a model's outputs, among ids, folds, losses and predictions. */
import { greatest, groups } from 'd3-array';
import { indices } from '../../math/arrays';
import { SUM_TOLERANCE } from '../limits';
import { wordsOf } from '../tables/ids';
import { isNumber } from '../tables/numbers';
import { numbersOf, profileOf } from '../tables/profile';
import type { Table, TableColumn } from '../tables/table';
import { isShare, SCALES } from './probabilities';

export const LOG_OF_ZERO = /^-inf(inity)?$/i;
export const PREDICTION_NAME = /^(y )?(pred(icted|iction)?s?|hat|estimate)( label| class)?$/;
const BOOKKEEPING = /^(id|idx|index|row|sample|data row|unnamed \d+|\w+ (id|index))$/;
const STATISTIC = /^((sample )?weight|loss|conf(idence)?|entropy|margin|max prob\w*|lr)$/;
const OUTPUT_NAME = /(^| )(prob\w*|score|pred\w*|logit|p|posterior)( |\d|$)/;
const ROWS_TO_JUDGE_BY = 200;

const isWhole = (table: Table, column: TableColumn) => profileOf(table, column).wholeNumbers;

/** Row numbers, file names and predictions. A class that happens to be called "id" has fractions. */
function isBookkeeping(table: Table, column: TableColumn): boolean {
  const { type, present } = profileOf(table, column);
  if (type !== 'numeric')
    return present > 0 && !column.values.some((value) => isNumber(value) || LOG_OF_ZERO.test(value));
  const words = wordsOf(column);
  const isIndex = table.hasHeader && !column.named && column.number === 1;
  return isWhole(table, column) && (isIndex || BOOKKEEPING.test(words) || PREDICTION_NAME.test(words));
}

/** Tests whether some of these columns add up as probabilities, percentages or their logarithms do. */
function sumTester(table: Table, columns: TableColumn[]) {
  const values = new Map(columns.map((column) => [column, numbersOf(table, column)]));
  return (some: TableColumn[], { rows = table.lines.length, misses = 0, tolerance = SUM_TOLERANCE } = {}) => {
    const lists = some.flatMap((column) => values.get(column) ?? []);
    const fitsAs = (convert: (value: number) => number) => {
      let left = misses;
      for (let row = 0; row < rows && left >= 0; row++) {
        let total = 0;
        for (const list of lists) {
          const share = convert(list[row]) || 0;
          total += isShare(share) ? share : Infinity;
        }
        if (Math.abs(total - 1) > tolerance) left--;
      }
      return left >= 0;
    };
    return some.length > 1 && SCALES.some(({ convert }) => fitsAs(convert));
  };
}

/** "prob_cat" and "prob_dog", or "p0" and "p1". */
function families(columns: TableColumn[]): TableColumn[][] {
  const stemOf = (column: TableColumn) => /^[^\s\d]*/.exec(wordsOf(column))?.[0];
  return groups(columns, stemOf).flatMap(([stem, family]) => (stem && family.length > 1 ? [family] : []));
}

/** Every stretch of neighbours that leaves out only a few columns at each end, the longest first. */
function stretches(columns: TableColumn[]): TableColumn[][] {
  const cuts = indices(Math.min(columns.length, 8));
  return cuts
    .flatMap((start) => cuts.map((end) => columns.slice(start, columns.length - end)))
    .sort((a, b) => b.length - a.length);
}

/**
 * One column for each class, or a single one with the chance of the second of two.
 * @param classNames Names that the labels use, which no other evidence can rule out.
 */
export function findOutputs(table: Table, others: TableColumn[], classNames: string[]): TableColumn[] {
  const isClass = (column: TableColumn) => classNames.includes(column.name);
  const numeric = others.filter((column) => isClass(column) || !isBookkeeping(table, column));
  const plain = numeric.filter((column) => isClass(column) || !STATISTIC.test(wordsOf(column)));
  // A class that is never predicted has only zeros, and one that always is only ones.
  const isCount = (column: TableColumn) =>
    !isClass(column) && isWhole(table, column) && column.values.some((value) => Number(value) !== 0);
  const fractions = plain.filter((column) => !isCount(column));
  const addsUp = sumTester(table, numeric);
  const likely = [plain, numeric, fractions, ...families(numeric)];
  const rows = Math.min(table.lines.length, ROWS_TO_JUDGE_BY);
  const fitting =
    likely.find((some) => addsUp(some)) ??
    stretches(fractions).find((some) => addsUp(some, { tolerance: SUM_TOLERANCE / 5 })) ??
    // A few rows are at fault, and will be named.
    [fractions, ...likely].find((some) => addsUp(some, { rows, misses: rows / 2 }));
  if (fitting) return fitting;

  // Logits add up to nothing, so only their names can tell them from other numbers.
  const named = fractions.filter((column) => OUTPUT_NAME.test(wordsOf(column)));
  const varied = fractions.filter((column) => isClass(column) || !isWhole(table, column));
  if (varied.length === 0) return plain;
  return (
    greatest(families(named), ({ length }) => length) ??
    (named.length === 1 && classNames.length <= 2 ? named : varied)
  );
}

export const hasOutputName = (column: TableColumn) => OUTPUT_NAME.test(wordsOf(column));
