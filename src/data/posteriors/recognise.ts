import { argmax, indices, mean } from '../../math/arrays';
import { isInputError } from '../input-error';
import { isNumber } from '../tables/numbers';
import { profileOf } from '../tables/profile';
import { type Table, type TableColumn, trainingRowsOf } from '../tables/table';
import { hasOutputName } from './columns';
import { type Posteriors, tablePosteriors } from './posteriors';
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

/** The share of each class's rows whose top output is that class, averaged. Always naming the commonest does not raise it. */
function meanRecall({ classes: { length: width }, clients }: Posteriors): number {
  const [rows, hits] = [0, 1].map(() => new Float64Array(width));
  for (const { labels, posteriors } of clients) {
    for (const [row, label] of labels.entries()) {
      rows[label]++;
      if (argmax(posteriors, row * width, width) === label) hits[label]++;
    }
  }
  return mean(indices(width).flatMap((label) => (rows[label] > 0 ? hits[label] / rows[label] : [])));
}

/**
 * Whether a dropped table is a model's outputs, not features. Features may add up too, as the parts of a mixture
 * do, and logits look like any numbers. So it takes their names, or that they predict the labels.
 * @param isExpected The user is on the page for outputs.
 */
export function looksLikePosteriors(whole: Table, isExpected = false): boolean {
  if (whole.pictures || (!isExpected && trainingRowsOf(whole) < whole.lines.length)) return false;
  const table = firstRowsOf(whole);
  const isNamed = (column: TableColumn) => hasOutputName(column) && !profileOf(table, column).wholeNumbers;
  try {
    const posteriors = tablePosteriors(table);
    const { notices, classes, source } = posteriors;
    const { labels, outputs } = source;
    const isNamedSo = outputs.every(hasOutputName);
    const namesClasses =
      outputs.length > 1 &&
      labels[0].values.every(
        (value) =>
          !isNumber(value) && outputs.some(({ name }) => name.toLowerCase().includes(value.toLowerCase())),
      );
    const predicts = meanRecall(posteriors) > 1 / classes.length + 0.1;
    const areNumbered = outputs.every(({ name, named }) => !named || /\d$/.test(name));
    const fitLabels = areNumbered || namesClasses || labels[0].values.every(isNumber);
    if (isExpected && (isNamedSo || (predicts && fitLabels))) return true;
    if (notices.includes(LOGITS_NOTICE))
      return outputs.every(({ name }) => /logit/i.test(name)) || namesClasses;
    const fractions = table.columns.filter(
      (column) => profileOf(table, column).type === 'numeric' && !profileOf(table, column).wholeNumbers,
    );
    if (outputs.length === 1)
      return table.columns.length <= 4 && fractions.length === 1 && (isNamedSo || table.columns.length === 2);
    const isAlone = table.columns.length - outputs.length <= 2;
    const isMixture = notices.some((notice) => notice.includes('percentages')) && !areNumbered;
    const couldPredict = isAlone || (fractions.length > 0 && fractions.length <= outputs.length + 2);
    return isNamedSo || namesClasses || (isAlone && areNumbered) || (couldPredict && predicts && !isMixture);
  } catch (error) {
    if (!isInputError(error)) throw error;
    // Outputs with a fault in them are still outputs, and their fault is the one to name.
    return (
      isExpected &&
      (table.columns.filter(isNamed).length > 1 || /Most other rows|neither a class/.test(error.message))
    );
  }
}
