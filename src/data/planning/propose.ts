/** From a table and the settings to a plan. Never throws, so that a preview can show what to correct. */
import { countLabels, indices, sum } from '../../math/arrays';
import { formatCount, listed } from '../../text/format';
import { Guesser, NEWEST_READING } from '../guesses';
import { likelyImages, withPixelRows } from '../images/pixel-rows';
import { isInputError } from '../input-error';
import { LIMITS } from '../limits';
import { type ColumnPlan, type FilePlan, noRemarks, type Plan, type Question } from '../plan';
import { DEFAULT_TEST_SHARE, type PlanSettings } from '../plan-settings';
import { MISSING } from '../tables/categories';
import { profileOf } from '../tables/profile';
import type { Table } from '../tables/table';
import { titleOf } from '../tables/wording';
import { answer, planColumns, type Roles } from './column-roles';
import { leakingColumns } from './leaks';
import { askAboutCodes, withoutCodes } from './missing-codes';
import { planNotices } from './notices';
import { mayNamePeople } from './people';
import { planRows, type Rows } from './rows';

/** A plan, with the columns and rows that it stands for. */
export interface Proposal {
  plan: Plan;
  table: Table;
  roles: Roles;
  rows?: Rows;
}

function featureProblems(table: Table, columns: ColumnPlan[]): string[] {
  const features = columns.filter(({ role }) => role === 'feature');
  if (features.length === 0) {
    const causes = columns.flatMap(({ role, reason }, at) =>
      role === 'left out' ? ` Left out ${titleOf(table.columns[at])} because ${reason}.` : [],
    );
    return [`${table.name} has no column left to use as a feature.${causes.slice(0, 3).join('')}`];
  }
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

function askAboutLeaks(table: Table, { features, group }: Roles, { classes }: Rows): Question[] {
  const counts = countLabels(
    classes.ofRow.filter((label) => label !== MISSING),
    classes.names.length,
  );
  const leaks = leakingColumns(table, features, { ...classes, counts });
  if (leaks.length === 0) return [];
  const text = `The label can be read straight from ${listed(leaks.map(titleOf), 5)}, and that gives the answer away.`;
  const leaveOut = answer(`Leave ${leaks.length > 1 ? 'them' : 'it'} out`, leaks, 'left out');
  // An id that no name gives away looks like this. Without it, one person's rows would still cross the split.
  const person = group ? undefined : leaks.find((column) => mayNamePeople(table, column));
  if (!person) return [{ text, answers: [leaveOut] }];
  return [
    {
      text: `${text} If ${titleOf(person)} names a person or a case, make it the group.`,
      answers: [leaveOut, answer('Use it as the group', [person], 'group')],
    },
  ];
}

/** Stored settings keep their reading, and hear what the newest would change. */
export function askAboutNewest(newer: string[]): Question[] {
  if (newer.length === 0) return [];
  return [
    {
      text: `These settings are from before version ${NEWEST_READING}, and keep their reading and their numbers. The newest reading would differ: it would ${[...new Set(newer)].slice(0, 5).join('; ')}.`,
      answers: [{ title: 'Use the newest reading', correction: { settings: { reading: NEWEST_READING } } }],
    },
  ];
}

function countsOf({
  classes,
  clients,
  trainRows,
  testRows,
}: Rows): Pick<Plan, 'labels' | 'classes' | 'clients'> {
  const { names, ofRow, counts, rare } = classes;
  const [train, test] = [trainRows, testRows].map((rows) => {
    const byClient = indices(1 + (clients?.names.length ?? 0)).map(() => names.map(() => 0));
    for (const row of rows) byClient[1 + (clients?.ofRow[row] ?? MISSING)][ofRow[row]]++;
    return {
      byClient: byClient.slice(1),
      total: names.map((_, label) => sum(byClient.map((own) => own[label]))),
    };
  });
  return {
    labels: classes.labels,
    classes: names.map((name, at) => ({
      name,
      count: counts[at],
      trainCount: train.total[at],
      testCount: test.total[at],
      isRare: rare.includes(name),
    })),
    clients: clients?.names.map((name, at) => ({ name, train: train.byClient[at], test: test.byClient[at] })),
  };
}

export function filesOf(
  { files = [], parts }: Table,
  byFiles: boolean,
  rows?: Pick<Rows, 'hasOwnTest'>,
): FilePlan[] {
  return files.map((file) => {
    const client = byFiles && parts?.find(({ name }) => name === file.name)?.site;
    const isSetAside = file.role === 'test' && rows?.hasOwnTest === false;
    return {
      ...file,
      ...(client && { client }),
      ...(isSetAside && { isSetAside, reason: 'it has no labels to test against' }),
    };
  });
}

/** @param asImages Reads a table's rows as pixels. */
export function propose(given: Table, settings: PlanSettings = {}, seed = 0, asImages = false): Proposal {
  const remarks = noRemarks();
  const guesser = new Guesser(settings.reading);
  const share = settings.testShare ?? DEFAULT_TEST_SHARE;
  if (!(share > 0 && share < 1))
    remarks.problems.push(`The test share must lie between 0 and 1, not ${share}.`);
  let table = withoutCodes(given, settings.missing, remarks);
  const roles = planColumns(table, settings, guesser, remarks);
  try {
    if (asImages && !table.pictures && roles.label) table = withPixelRows(table, roles.features, guesser);
  } catch (error) {
    if (!isInputError(error)) throw error;
    remarks.problems.push(error.message);
  }
  const rows = planRows({ table, settings, guesser, remarks }, roles, seed);
  if (!table.pictures) remarks.problems.push(...featureProblems(table, roles.columns));
  // Some pixel of a few images always tells their classes apart, and 255 is no code.
  const image = table.pictures ? undefined : likelyImages(table, roles.features);
  if (image && !asImages) {
    remarks.questions.push({
      text: `Each row looks like an image of ${image.width} × ${image.height} pixels.`,
      answers: [{ title: 'Read as images', correction: { readAs: 'images' } }],
    });
  } else if (!table.pictures) {
    if (rows) remarks.questions.push(...askAboutLeaks(table, roles, rows));
    remarks.questions.push(...askAboutCodes(table, roles.features, settings.missing));
  }
  const newer = [...(table.newer ?? []), ...guesser.newer];
  if (newer.length > 0 && remarks.problems.length > 0)
    remarks.problems[0] += ` The newest reading (data.reading ${NEWEST_READING}) would ${newer[0]}.`;
  const plan: Plan = {
    use: asImages || table.pictures ? 'images' : 'table',
    reading: guesser.reading,
    rows: table.lines.length,
    files: filesOf(table, roles.byFiles, rows),
    columns: roles.columns,
    ...(rows ? countsOf(rows) : { labels: [], classes: [] }),
    hasOwnTest: rows?.hasOwnTest ?? false,
    groups: rows?.groups,
    copies: rows?.copies,
    problems: remarks.problems,
    questions: [...askAboutNewest(newer), ...(table.questions ?? []), ...remarks.questions],
    notices: [],
  };
  plan.notices = [...table.notices, ...remarks.notices, ...planNotices(table, roles, plan)];
  return { plan, table, roles, rows };
}
