import { isInputError } from '../input-error';
import { isNumber } from '../tables/numbers';
import { profileOf } from '../tables/profile';
import { type Table, trainingRowsOf } from '../tables/table';
import { hasOutputName } from './columns';
import { tablePosteriors } from './posteriors';
import { LOGITS_NOTICE } from './probabilities';

const ROWS_TO_JUDGE_BY = 1000;

function firstRowsOf(table: Table): Table {
  const cut = <List extends Int32Array | Uint32Array | Float64Array>(list: List) =>
    list.subarray(0, ROWS_TO_JUDGE_BY) as List;
  const columns = table.columns.map((column) => ({
    ...column,
    codes: cut(column.codes),
    numbers: column.numbers && cut(column.numbers),
  }));
  return { ...table, columns, lines: cut(table.lines), parts: undefined };
}

/** Whether a dropped table is a model's outputs, not features. Logits alone cannot tell, since features look the same. */
export function looksLikePosteriors(whole: Table): boolean {
  if (whole.pictures || trainingRowsOf(whole) < whole.lines.length) return false;
  const table = firstRowsOf(whole);
  try {
    const { notices, classes, source } = tablePosteriors(table);
    const { label, outputs, agreement } = source;
    const isNamedSo = outputs.every(hasOutputName);
    if (notices.includes(LOGITS_NOTICE)) {
      const namesClasses = label.values.every(
        (value) =>
          !isNumber(value) && outputs.some(({ name }) => name.toLowerCase().includes(value.toLowerCase())),
      );
      return outputs.every(({ name }) => /logit/i.test(name)) || (namesClasses && outputs.length > 1);
    }
    // Features may add up too, as the parts of a mixture or one-hot columns do.
    const fractions = table.columns.filter(
      (column) => profileOf(table, column).type === 'numeric' && !profileOf(table, column).wholeNumbers,
    );
    const isAlone = table.columns.length - outputs.length <= 2;
    if (outputs.length === 1)
      return table.columns.length <= 4 && fractions.length === 1 && (isNamedSo || table.columns.length === 2);
    return (
      isAlone ||
      isNamedSo ||
      (fractions.length > 0 &&
        fractions.length <= outputs.length + 2 &&
        agreement > 0.5 + 0.5 / classes.length)
    );
  } catch (error) {
    if (isInputError(error)) return false;
    throw error;
  }
}
