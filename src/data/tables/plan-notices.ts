/** Tells the user of every guess and omission in a plan. */

import { groups, sum } from 'd3-array';
import { listed, plural } from '../../text/format';
import { LIMITS } from '../limits';
import { categoriesOf, lookalikes, MISSING } from './categories';
import { isNumber } from './numbers';
import { profileOf } from './profile';
import type { Table, TableColumn } from './table';
import type { ColumnPlan, TablePlan } from './table-plan';
import { quoted, titleOf } from './wording';

function labelNotices(
  table: Table,
  label: TableColumn,
  classes: TablePlan['classes'],
  guessed: boolean,
): string[] {
  const notices = guessed ? [`Guessed that the label is ${titleOf(label)}.`] : [];
  if (classes.length === 0) return notices;
  const { ofRow, names } = categoriesOf(table, label);
  const unlabelled = [...table.lines].filter((_, row) => ofRow[row] === MISSING);
  if (unlabelled.length > 0) {
    notices.push(`Left out ${plural(unlabelled.length, 'row')} without a label: row ${listed(unlabelled)}.`);
  }
  const unused = label.declared?.categories?.filter((name) => !names.includes(name)) ?? [];
  if (unused.length > 0)
    notices.push(`Declared as a class but in no row, so left out: ${listed(unused.map(quoted))}.`);
  const untested = classes.filter(({ testCount }) => testCount <= 0);
  if (untested.length > 0) {
    const described = untested.map(({ name, count }) => `${quoted(name)} (${plural(count, 'row')})`);
    notices.push(
      `Too small to test, so used for training only and given no accuracy: class ${listed(described)}.`,
    );
  }
  return notices;
}

/** A second spelling of the label makes every accuracy 100%. */
function repeatsLabel(column: TableColumn, label: TableColumn): boolean {
  // Codes count values in order of first appearance, so columns that match one to one have equal codes.
  return column.codes.length >= 20 && column.codes.every((code, row) => code === label.codes[row]);
}

function categoryNotices(table: Table, column: TableColumn, { role, distinct }: ColumnPlan): string[] {
  if (distinct > LIMITS.categories || column.declared?.categories) return [];
  const notices: string[] = [];
  const { names } = categoriesOf(table, column);
  const twins = lookalikes(names);
  if (twins)
    notices.push(`In ${titleOf(column)}, ${twins.map(quoted).join(' and ')} count as different values.`);
  const word = names.find((name) => !isNumber(name));
  if (word !== undefined && names.some((name) => (role === 'label' ? isNumber(name) : /^[-\d]/.test(name)))) {
    notices.push(
      `Because of values such as ${quoted(word)}, ${titleOf(column)} is read as names, not numbers.`,
    );
  } else if (role === 'feature' && profileOf(table, column).type === 'numeric') {
    notices.push(`The numbers in ${titleOf(column)} are treated as categories.`);
  }
  return notices;
}

export function planNotices(
  table: Table,
  plans: ColumnPlan[],
  classes: TablePlan['classes'],
  labelIsGuessed: boolean,
): string[] {
  const columns = plans.map((plan, at) => ({ plan, column: table.columns[at] }));
  const withRole = (role: ColumnPlan['role']) => columns.filter(({ plan }) => plan.role === role);
  const label = withRole('label').at(0)?.column;
  const notices = label ? labelNotices(table, label, classes, labelIsGuessed) : [];

  for (const { column } of withRole('client')) {
    notices.push(
      `Each row goes to the client named in ${titleOf(column)}, in place of a Dirichlet partition.`,
    );
  }
  for (const [reason, same] of groups(withRole('left out'), ({ plan }) => plan.reason)) {
    const titles = listed(same.map(({ column }) => titleOf(column)));
    notices.push(`Left out ${titles}${same.length > 1 ? ', each' : ''} because ${reason}.`);
  }
  const gappy = withRole('feature').filter(({ plan }) => plan.missing > 0);
  if (gappy.length > 0) {
    const total = plural(
      sum(gappy, ({ plan }) => plan.missing),
      'missing value',
    );
    const titles = listed(gappy.map(({ column }) => titleOf(column)));
    notices.push(`Filled ${total} with the training rows' median or most common category, in ${titles}.`);
  }
  for (const { plan, column } of columns) {
    if (plan.role === 'left out') continue;
    if (plan.type === 'category') notices.push(...categoryNotices(table, column, plan));
    if (plan.role === 'feature' && label && repeatsLabel(column, label)) {
      notices.push(`The label can be read straight from ${titleOf(column)}. You may want to exclude it.`);
    }
  }
  return notices;
}
