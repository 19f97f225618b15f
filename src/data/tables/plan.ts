/** Stage 2 of 3: gives each column its role. Never throws, so that a preview can show what to correct. */

import { sum } from '../../math/arrays';
import { formatCount, listed } from '../../text/format';
import { LIMITS } from '../limits';
import { MISSING } from './categories';
import { DEFAULT_TEST_SHARE, type TableChoices } from './choices';
import { findColumn, guessClient, isCode, reasonToLeaveOut } from './guesses';
import { guessLabel, type LabelGuess } from './label';
import { leakingColumns } from './leaks';
import { isMissing } from './numbers';
import { planNotices } from './plan-notices';
import { profileOf } from './profile';
import { type Classes, classesOf, clientsOf } from './rows';
import { type Table, type TableColumn, trainingRowsOf } from './table';
import type { ColumnPlan, TablePlan } from './table-plan';
import { cellAt, quoted, titleOf } from './wording';

const EXAMPLES = 5;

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
  const {
    column: label,
    sure,
    rival,
  }: LabelGuess = choices.label
    ? { column: chosenLabel, sure: true }
    : guessLabel(
        table,
        free.filter((column) => column !== client),
      );
  if (!label && !choices.label)
    problems.push(`No column of ${table.name} looks like class labels. Choose the label column.`);
  if (label && label === client) problems.push(`The label and the client cannot both be ${titleOf(label)}.`);
  return { included, excluded, categorical, label, client, noClient, sure, rival };
}

type Resolved = ReturnType<typeof resolveChoices>;

/** A file without labels is not used, so what else it lacks does not matter. */
function absence({ absentFrom = [] }: TableColumn, label: TableColumn | undefined): string | undefined {
  const lacking = absentFrom.filter((part) => !label?.absentFrom?.includes(part));
  return lacking.length > 0
    ? `it is not in ${listed(
        lacking.map(({ name }) => name),
        4,
      )}`
    : undefined;
}

function planColumn(table: Table, column: TableColumn, chosen: Resolved): ColumnPlan {
  const { type, present, distinct } = profileOf(table, column);
  const forced = present > 0 && (chosen.included.has(column) || chosen.categorical.has(column));
  const guessedReason = forced
    ? undefined
    : (absence(column, chosen.label) ?? reasonToLeaveOut(table, column));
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
  choices: TableChoices,
  problems: string[],
): Classes | undefined {
  const { type, distinct, present, wholeNumbers, stray } = profileOf(table, label);
  const refuse = (cause: string) =>
    void problems.push(`The label, ${titleOf(label)}, ${cause}. Choose another label column.`);
  const lacking = label.absentFrom?.find(({ isTest }) => !isTest || choices.test?.length);
  if (lacking) return refuse(`is not in ${lacking.name}`);
  if (distinct > LIMITS.classes)
    return refuse(`has more than the limit of ${formatCount(LIMITS.classes)} classes`);
  if (type === 'numeric' && !wholeNumbers && distinct > 20) return refuse('holds measurements, not classes');
  const classes = classesOf(table, label, choices.testShare);
  if (classes.names.length < 2) return refuse('has fewer than two classes');
  if (stray && label.declared) problems.push(stray);
  if (!classes.hasOwnTest && classes.unseen.length > 0) {
    const [trained, tested] = [classes.names, classes.unseen.map(({ name }) => name)].map((names) =>
      listed(names.map(quoted), 4),
    );
    problems.push(
      `The training rows have the classes ${trained}, but the test rows have ${tested}. Spell them alike.`,
    );
  } else if (classes.testCounts.every((count) => count <= 0)) {
    problems.push(
      `With ${distinct} classes in ${present} rows, no class of ${titleOf(label)} is large enough to test.`,
    );
  }
  return classes;
}

function planClients(
  table: Table,
  { client, noClient }: Resolved,
  classes: Classes | undefined,
  problems: string[],
) {
  const clients = noClient ? undefined : clientsOf(table, client);
  if (!clients) return undefined;
  const { names, counts, ofRow } = clients;
  if (names.length > LIMITS.clients) {
    problems.push(
      `${table.name} has more than the limit of ${LIMITS.clients} clients. Set the client column to none, to deal its rows at random.`,
    );
    return [];
  }
  const training = ofRow.subarray(0, trainingRowsOf(table));
  const orphan = training.findIndex((index, row) => index === MISSING && classes?.ofRow[row] !== MISSING);
  if (client && orphan >= 0) problems.push(`${cellAt(table, client, orphan)}: the client is missing.`);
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
  const { label, rival } = chosen;
  const columns = table.columns.map((column) => planColumn(table, column, chosen));
  const classes = label && planClasses(table, label, choices, problems);
  const clients = planClients(table, chosen, classes, problems);
  const features = table.pictures ? [] : table.columns.filter((_, at) => columns[at].role === 'feature');
  if (!table.pictures) problems.push(...featureProblems(table, columns));
  const plan = {
    rows: table.lines.length,
    columns,
    classes:
      classes?.names.map((name, at) => ({
        name,
        count: classes.counts[at],
        testCount: classes.testCounts[at],
      })) ?? [],
    clients,
    hasOwnTest: classes?.hasOwnTest ?? false,
    rivalLabel: rival && table.columns.indexOf(rival),
    leaks: (classes ? leakingColumns(table, features, classes) : []).map((column) =>
      table.columns.indexOf(column),
    ),
    problems,
  };
  return { ...plan, notices: [...table.notices, ...planNotices(table, plan, classes, chosen.sure)] };
}
