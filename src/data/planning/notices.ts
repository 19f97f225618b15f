/** Tells the user of every guess and omission in a plan. */

import { groups, sum } from 'd3-array';
import { indices } from '../../math/arrays';
import { listed, plural } from '../../text/format';
import { LIMITS } from '../limits';
import type { ColumnPlan, Plan } from '../plan';
import { categoriesOf, lookalikes, MISSING } from '../tables/categories';
import { isNumber } from '../tables/numbers';
import { profileOf } from '../tables/profile';
import type { Table, TableColumn } from '../tables/table';
import { quoted, titleOf } from '../tables/wording';
import type { Roles } from './column-roles';

/** As an editor numbers them, or by their pictures' files. */
export function rowsNamed({ parts, lines, pictures }: Table, rows: number[]): string {
  if (pictures?.[0].path)
    return listed(
      rows.map((row) => pictures[row].path ?? ''),
      5,
    );
  const byFile = groups(rows, (row) => parts?.find(({ end }) => row < end)?.name);
  const named = byFile.map(
    ([name, own]) => `${name ? `${name}, ` : ''}row ${listed(own.map((row) => lines[row]))}`,
  );
  return named.length > 3 ? `${named.slice(0, 3).join('; ')}; and more` : named.join('; ');
}

function unlabelledNotices(table: Table, label: TableColumn): string[] {
  const { ofRow } = categoriesOf(table, label);
  const whole = { name: '', start: 0, end: ofRow.length };
  return (table.parts ?? [whole]).flatMap(({ name, start, end }) => {
    const rows = ofRow.subarray(start, end).includes(MISSING)
      ? indices(end).filter((row) => row >= start && ofRow[row] === MISSING)
      : [];
    if (rows.length === end - start) return `Left out ${name}, which has no labels in ${titleOf(label)}.`;
    if (rows.length === 0) return [];
    return `Left out ${plural(rows.length, table.pictures ? 'picture' : 'row')} without a label: ${rowsNamed(table, rows)}.`;
  });
}

function classNotices(
  table: Table,
  label: TableColumn,
  split: TableColumn | undefined,
  plan: Plan,
): string[] {
  const { classes, labels, hasOwnTest } = plan;
  const notices = unlabelledNotices(table, label);
  const unused = label.declared?.categories?.filter((name) => !labels.some((one) => one.name === name)) ?? [];
  if (unused.length > 0)
    notices.push(`Declared as a class but in no row, so left out: ${listed(unused.map(quoted))}.`);
  if (hasOwnTest) {
    const files = table.parts?.flatMap(({ name, isTest }) => (isTest ? quoted(name) : [])) ?? [];
    const samples = plural(
      sum(classes, ({ testCount }) => testCount),
      table.pictures ? 'image' : 'row',
    );
    const source = files.length > 0 ? `of ${listed(files, 5)}` : `that ${split && titleOf(split)} marks`;
    notices.push(`The test set is the ${samples} ${source}.`);
  }
  const untested = classes.filter(({ testCount }) => testCount <= 0);
  if (untested.length > 0) {
    const cause = hasOwnTest
      ? 'Not in the test set'
      : plan.groups
        ? 'In too few groups to test'
        : 'Too small to test';
    const described = listed(untested.map(({ name, count }) => `${quoted(name)} (${plural(count, 'row')})`));
    notices.push(`${cause}, so used for training only and given no accuracy: class ${described}.`);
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

export function planNotices(table: Table, { label, client, group, split }: Roles, plan: Plan): string[] {
  const columns = plan.columns.map((own, at) => ({ plan: own, column: table.columns[at] }));
  const withRole = (role: ColumnPlan['role']) => columns.filter((one) => one.plan.role === role);
  const notices = label && plan.classes.length > 0 ? classNotices(table, label, split, plan) : [];
  if (group && plan.groups) {
    notices.push(
      `Rows with the same value of ${titleOf(group)} form a group, and there are ${plan.groups}. A group falls on one side of the test split and in one client, and intervals count groups.`,
    );
  }
  if (plan.clients?.length) {
    const source = client
      ? `Each row goes to the client named in ${titleOf(client)}`
      : `The training files make the clients (${listed(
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
    if (['feature', 'label', 'client'].includes(one.plan.role) && one.plan.type === 'category')
      notices.push(...categoryNotices(table, one.column, one.plan));
  }
  return notices;
}
