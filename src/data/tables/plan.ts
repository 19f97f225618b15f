/** Stage 2 of 3: gives each column its role. Never throws, so that a preview can show what to correct. */

import { sum } from '../../math/arrays';
import { formatCount, listed } from '../../text/format';
import { LIMITS } from '../limits';
import { categoriesOf, MISSING } from './categories';
import { DEFAULT_TEST_SHARE, type TableChoices } from './choices';
import { findColumn, guessClient, guessLabel, isCode, reasonToLeaveOut } from './guesses';
import { isMissing } from './numbers';
import { planNotices } from './plan-notices';
import { profileOf } from './profile';
import type { Table, TableColumn } from './table';
import type { ColumnPlan, TablePlan } from './table-plan';
import { cellAt, quoted, titleOf } from './wording';

const EXAMPLES = 5;

/** A class keeps at least one row for training, and is not tested if its share rounds to no row. */
function testCountOf(count: number, share: number): number {
  return Math.min(Math.floor(count * share + 0.25), count - 1);
}

function resolveChoices(table: Table, choices: TableChoices, problems: string[]) {
  const find = (wanted: string | number | undefined, purpose: string) => {
    if (wanted === undefined || wanted === '') return [];
    const column = findColumn(table, wanted);
    if (column) return [column];
    const names = listed(table.columns.map(({ name }) => quoted(name)));
    problems.push(
      `${table.name} has no column ${quoted(String(wanted))} to ${purpose}. Its columns are ${names}.`,
    );
    return [];
  };
  const findAll = (wanted: readonly string[] = [], purpose = '') =>
    new Set(wanted.flatMap((one) => find(one, purpose)));
  const included = findAll(choices.include, 'include');
  const excluded = findAll(choices.exclude, 'exclude');
  const categorical = findAll(choices.categorical, 'treat as categories');
  const chosenLabel = find(choices.label, 'use as the label').at(0);
  const noClient = choices.client === 'none';
  const chosenClient = noClient ? undefined : find(choices.client, 'use as the client').at(0);

  const free = table.columns.filter((column) => !excluded.has(column) && column !== chosenLabel);
  const client =
    chosenClient ??
    (noClient
      ? undefined
      : guessClient(
          table,
          free.filter((column) => !included.has(column)),
        ));
  const { column: label, sure } = choices.label
    ? { column: chosenLabel, sure: true }
    : guessLabel(
        table,
        free.filter((column) => column !== client),
      );
  if (!label && !choices.label)
    problems.push(`No column of ${table.name} looks like class labels. Choose the label column.`);
  if (label && label === client) problems.push(`The label and the client cannot both be ${titleOf(label)}.`);
  return { included, excluded, categorical, label, client, labelIsGuessed: !sure };
}

type Resolved = ReturnType<typeof resolveChoices>;

function planColumn(table: Table, column: TableColumn, chosen: Resolved): ColumnPlan {
  const { type, present, distinct } = profileOf(table, column);
  const forced = present > 0 && (chosen.included.has(column) || chosen.categorical.has(column));
  const guessedReason = forced ? undefined : reasonToLeaveOut(table, column);
  const reason = chosen.excluded.has(column) ? 'you excluded it' : guessedReason;
  const special = column === chosen.label ? 'label' : column === chosen.client ? 'client' : undefined;
  const isNumeric = type === 'numeric' && !special && !chosen.categorical.has(column);
  return {
    name: column.name,
    number: column.number,
    role: special ?? (reason ? 'left out' : 'feature'),
    reason: special ? undefined : reason,
    type: isNumeric && (forced || reason || !isCode(table, column)) ? 'numeric' : 'category',
    missing: table.lines.length - present,
    distinct,
    examples: column.values
      .slice(0, 4 * EXAMPLES)
      .filter((value) => !isMissing(value))
      .slice(0, EXAMPLES),
  };
}

function planClasses(
  table: Table,
  label: TableColumn,
  share: number,
  problems: string[],
): TablePlan['classes'] {
  const { type, distinct, present, wholeNumbers, stray } = profileOf(table, label);
  const refuse = (cause: string) => {
    problems.push(`The label, ${titleOf(label)}, ${cause}. Choose another label column.`);
    return [];
  };
  if (distinct < 2) return refuse('has fewer than two classes');
  if (distinct > LIMITS.classes)
    return refuse(`has more than the limit of ${formatCount(LIMITS.classes)} classes`);
  if (type === 'numeric' && !wholeNumbers && distinct > 20) return refuse('holds measurements, not classes');
  const { names, counts } = categoriesOf(table, label);
  const classes = names.map((name, at) => ({
    name,
    count: counts[at],
    testCount: testCountOf(counts[at], share),
  }));
  if (stray && label.declared) problems.push(stray);
  if (classes.every(({ testCount }) => testCount <= 0)) {
    problems.push(
      `With ${distinct} classes in ${present} rows, no class of ${titleOf(label)} is large enough to test.`,
    );
  }
  return classes;
}

function planClients(table: Table, client: TableColumn, label: TableColumn | undefined, problems: string[]) {
  if (profileOf(table, client).distinct > LIMITS.clients) {
    problems.push(
      `The client, ${titleOf(client)}, has more than the limit of ${LIMITS.clients} different values.`,
    );
    return [];
  }
  const { names, counts, ofRow } = categoriesOf(table, client);
  const labels = label && categoriesOf(table, label).ofRow;
  const orphan = ofRow.findIndex((index, row) => index === MISSING && labels?.[row] !== MISSING);
  if (orphan >= 0) problems.push(`${cellAt(table, client, orphan)}: the client is missing.`);
  return names.map((name, at) => ({ name, count: counts[at] }));
}

function featureProblems(table: Table, columns: ColumnPlan[]): string[] {
  const features = columns.filter(({ role }) => role === 'feature');
  if (features.length === 0) return [`${table.name} has no column left to use as a feature.`];
  const problems = columns.flatMap(({ role, type, distinct }, at) => {
    if (role !== 'feature') return [];
    const column = table.columns[at];
    const { stray, ambiguity } = profileOf(table, column);
    if (type === 'numeric')
      return stray
        ? `${stray} Correct the cell, exclude the column, or treat it as categories.`
        : (ambiguity ?? []);
    if (distinct <= LIMITS.categories) return [];
    return [
      `${table.name}, ${titleOf(column)}, has more than the limit of ${formatCount(LIMITS.categories)} categories.`,
    ];
  });
  const inputs = sum(features.map(({ type, distinct }) => (type === 'numeric' ? 1 : distinct)));
  if (inputs * table.lines.length > LIMITS.encodedCells) {
    problems.push(
      `One-hot encoded, ${table.name} has more than the limit of ${formatCount(LIMITS.encodedCells)} cells. Exclude columns with many categories.`,
    );
  }
  return problems;
}

export function planTable(table: Table, choices: TableChoices = {}): TablePlan {
  const problems: string[] = [];
  const share = choices.testShare ?? DEFAULT_TEST_SHARE;
  if (!(share > 0 && share < 1)) problems.push(`The test share must lie between 0 and 1, not ${share}.`);
  const chosen = resolveChoices(table, choices, problems);
  const { label, client } = chosen;
  const columns = table.columns.map((column) => planColumn(table, column, chosen));
  const classes = label ? planClasses(table, label, share, problems) : [];
  const clients = client && planClients(table, client, label, problems);
  problems.push(...featureProblems(table, columns));
  const notices = [...table.notices, ...planNotices(table, columns, classes, chosen.labelIsGuessed)];
  return { rows: table.lines.length, columns, classes, clients, notices, problems };
}
