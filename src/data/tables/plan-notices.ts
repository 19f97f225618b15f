/** Tells the user of every guess and omission in a plan. */

import { groups, sum } from 'd3-array';
import { listed, plural } from '../../text/format';
import { LIMITS } from '../limits';
import { categoriesOf, lookalikes, MISSING } from './categories';
import { isNumber } from './numbers';
import { profileOf } from './profile';
import type { Classes } from './rows';
import type { Table, TableColumn, TablePart } from './table';
import type { ColumnPlan, TablePlan } from './table-plan';
import { quoted, titleOf } from './wording';

type Plan = Omit<TablePlan, 'notices'>;

const namesOf = (parts: TablePart[]) =>
  listed(
    parts.map(({ name }) => quoted(name)),
    5,
  );
const described = (classes: { name: string; count: number }[]) =>
  listed(classes.map(({ name, count }) => `${quoted(name)} (${plural(count, 'row')})`));

function leakNotice(titles: string[]): string {
  const them = titles.length > 1 ? 'them' : 'it';
  return `The label can be read straight from ${listed(titles)}, and that gives the answer away. You may want to exclude ${them}.`;
}

function guessNotice(label: TableColumn, rival: TableColumn | undefined): string {
  const guess = `Guessed that the label is ${titleOf(label)}`;
  return rival
    ? `${guess}, but it could as well be ${titleOf(rival)}. Choose the label column to settle it.`
    : `${guess}.`;
}

function unlabelledNotices(table: Table, label: TableColumn): string[] {
  const { ofRow } = categoriesOf(table, label);
  const whole = { name: '', start: 0, end: ofRow.length };
  return (table.parts ?? [whole]).flatMap(({ name, start, end }) => {
    const lines = [...table.lines.subarray(start, end).filter((_, at) => ofRow[start + at] === MISSING)];
    if (lines.length === end - start) return `Left out ${name}, which has no labels in ${titleOf(label)}.`;
    if (lines.length === 0) return [];
    return `Left out ${plural(lines.length, 'row')} without a label: ${name && `${name}, `}row ${listed(lines)}.`;
  });
}

function classNotices(table: Table, label: TableColumn, plan: Plan, classes: Classes): string[] {
  const { names, unseen, hasOwnTest, testCounts } = classes;
  const notices = unlabelledNotices(table, label);
  const unused = label.declared?.categories?.filter((name) => !names.includes(name)) ?? [];
  if (unused.length > 0)
    notices.push(`Declared as a class but in no row, so left out: ${listed(unused.map(quoted))}.`);
  if (hasOwnTest) {
    const tests = table.parts?.filter(({ isTest }) => isTest) ?? [];
    const samples = plural(sum(testCounts), table.pictures ? 'image' : 'row');
    notices.push(`The test set is the ${samples} of ${namesOf(tests)}.`);
    if (unseen.length > 0)
      notices.push(`Left out of the test set, as no training row has it: class ${described(unseen)}.`);
  }
  const untested = plan.classes.filter(({ testCount }) => testCount <= 0);
  if (untested.length > 0) {
    const cause = hasOwnTest ? 'Not in the test set' : 'Too small to test';
    notices.push(`${cause}, so used for training only and given no accuracy: class ${described(untested)}.`);
  }
  return notices;
}

function gapNotices(table: Table, features: { plan: ColumnPlan; column: TableColumn }[]): string[] {
  const gappy = features.filter(({ plan }) => plan.missing > 0);
  if (gappy.length === 0) return [];
  const total = plural(
    sum(gappy, ({ plan }) => plan.missing),
    'missing value',
  );
  const titles = listed(gappy.map(({ column }) => titleOf(column)));
  const infinite = sum(gappy, ({ column }) => profileOf(table, column).infinite);
  return [
    `Filled ${total} with the training rows' median or most common category, in ${titles}.` +
      (infinite > 0 ? ` Infinity counts as missing, and stood in ${plural(infinite, 'cell')}.` : ''),
  ];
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
  plan: Plan,
  classes: Classes | undefined,
  isSure: boolean,
): string[] {
  const columns = plan.columns.map((own, at) => ({ plan: own, column: table.columns[at] }));
  const withRole = (role: ColumnPlan['role']) => columns.filter((one) => one.plan.role === role);
  const label = withRole('label').at(0)?.column;
  const client = withRole('client').at(0)?.column;
  const notices = label && !isSure ? [guessNotice(label, table.columns[plan.rivalLabel ?? -1])] : [];
  if (label && classes) notices.push(...classNotices(table, label, plan, classes));

  if (plan.clients?.length) {
    const source = client
      ? `Each row goes to the client named in ${titleOf(client)}`
      : `Each training file is a client (${listed(
          plan.clients.map(({ name }) => name),
          5,
        )})`;
    notices.push(`${source}, in place of a Dirichlet partition.`);
  }
  if (table.pictures) return notices;
  for (const [reason, same] of groups(withRole('left out'), (one) => one.plan.reason)) {
    const titles = listed(same.map(({ column }) => titleOf(column)));
    notices.push(`Left out ${titles}${same.length > 1 ? ', each' : ''} because ${reason}.`);
  }
  notices.push(...gapNotices(table, withRole('feature')));
  for (const one of columns) {
    if (one.plan.role !== 'left out' && one.plan.type === 'category')
      notices.push(...categoryNotices(table, one.column, one.plan));
  }
  if (plan.leaks.length > 0) notices.push(leakNotice(plan.leaks.map((at) => titleOf(table.columns[at]))));
  return notices;
}
