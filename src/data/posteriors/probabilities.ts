/** Tells probabilities from the other things that a model's outputs are saved as. */
import { clamp, indices, softmaxRows, sum } from '../../math/arrays';
import { InputError } from '../input-error';
import { SUM_TOLERANCE } from '../limits';

/** Rounding in 32 bits or fewer takes a probability this far past 0 or 1. */
const HAIR = 0.002;

export const isShare = (value: number) => value >= -HAIR && value <= 1 + HAIR;
const sumsToOne = (row: Float64Array) => Math.abs(sum(row) - 1) <= SUM_TOLERANCE;

export const SCALES = [
  { convert: (value: number) => value },
  {
    convert: (value: number) => value / 100,
    notice: 'Each row sums to 100, so the values were read as percentages.',
  },
  {
    convert: Math.exp,
    notice: 'These are log-probabilities, not probabilities, so they were exponentiated.',
  },
];

export const LOGITS_NOTICE =
  'These values are not probabilities: they look like logits, so softmax was applied to each row. ' +
  'If they are something else, save the softmax outputs instead.';

/**
 * @param values As [row, class].
 * @param placeOf Names a row for the user.
 */
export function toProbabilities(
  values: Float64Array,
  classes: number,
  placeOf: (row: number) => string,
  notices: string[],
): Float64Array {
  const rows = indices(values.length / classes);
  const rowOf = (matrix: Float64Array, row: number) => matrix.subarray(row * classes, (row + 1) * classes);
  const refuse = (row: number, advice: string) => {
    const given = rowOf(values, row);
    const stray = given.find((value) => !isShare(value));
    const cause =
      stray === undefined
        ? `the probabilities sum to ${Number(sum(given).toPrecision(4))}, not 1`
        : `${stray} is not a probability`;
    return new InputError(`${placeOf(row)}: ${cause}. ${advice}`);
  };

  for (const { convert, notice } of SCALES) {
    const converted = values.map(convert);
    const misfits = rows.filter(
      (row) => !(rowOf(converted, row).every(isShare) && sumsToOne(rowOf(converted, row))),
    );
    if (misfits.length === 0) {
      if (notice) notices.push(notice);
      return converted.map((value) => clamp(value, 0, 1));
    }
    // Logits may pass for log-probabilities in many rows, and softmax serves both.
    if (convert !== Math.exp && misfits.length <= rows.length / 2)
      throw refuse(misfits[0], 'Most other rows are in order.');
  }
  // Without a negative value they could as well be counts, votes or one sigmoid for each class.
  const negative = rows.filter((row) => rowOf(values, row).some((value) => value < -HAIR));
  if (negative.length < rows.length / 10) {
    const first = rows.findIndex(
      (row) => !(rowOf(values, row).every(isShare) && sumsToOne(rowOf(values, row))),
    );
    throw refuse(
      first,
      'Give one column for each class and no other numbers. If these are logits, apply softmax first.',
    );
  }
  const shares = softmaxRows(values, classes);
  const broken = shares.findIndex(Number.isNaN);
  if (broken >= 0) throw refuse(Math.floor(broken / classes), 'No class is possible in this row.');
  notices.push(LOGITS_NOTICE);
  return shares;
}
