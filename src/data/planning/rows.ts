/** What follows from the columns' roles: each row's class, client and group, and its side of the split. */
import { countLabels, indices } from '../../math/arrays';
import { formatCount, listed, plural } from '../../text/format';
import { settleRoles } from '../file-names';
import type { Guesser } from '../guesses';
import { LIMITS } from '../limits';
import type { Plan, Remarks } from '../plan';
import type { PlanSettings } from '../plan-settings';
import { type Categories, categoriesOf, MISSING } from '../tables/categories';
import { profileOf } from '../tables/profile';
import { type Table, type TableColumn, trainingRowsOf } from '../tables/table';
import { cellAt, quoted, titleOf } from '../tables/wording';
import { type Classes, planClasses } from './classes';
import type { Roles } from './column-roles';
import { findCopies } from './copies';
import { areNumberedBySite, mendClients, mendSplit, type Standing, tie } from './groups';
import { holdOut } from './hold-out';
import { rowsNamed } from './notices';
import { groupsIn, sidesIn } from './people';

export interface Rows extends Pick<Plan, 'hasOwnTest' | 'groups' | 'copies'> {
  /** `ofRow` is MISSING for a row that is not used. `counts` are before any are held out. */
  classes: Classes;
  clients?: Categories;
  groupOf?: Uint32Array;
  /** Both keep the file's order. */
  trainRows: Uint32Array;
  testRows: Uint32Array;
}

interface Planning {
  table: Table;
  settings: PlanSettings;
  guesser: Guesser;
  remarks: Remarks;
}

/** Without the categories that no row of `counted` has. Their other rows become MISSING. */
function narrowed({ names, ofRow }: Categories, counted: (row: number) => boolean): Categories {
  const counts = names.map(() => 0);
  for (let row = 0; row < ofRow.length; row++)
    if (ofRow[row] !== MISSING && counted(row)) counts[ofRow[row]]++;
  let kept = 0;
  const renumbered = counts.map((count) => (count > 0 ? kept++ : MISSING));
  return {
    names: names.filter((_, at) => counts[at] > 0),
    counts: counts.filter(Boolean),
    ofRow: ofRow.map((index) => renumbered[index] ?? MISSING),
  };
}

/** From the client column, or else one client for each training file, if there are several. */
export function clientsOf(table: Table, column: TableColumn | undefined): Categories | undefined {
  if (column) return categoriesOf(table, column);
  const { parts = [] } = table;
  const names = [...new Set(parts.flatMap(({ isTest, site }) => (isTest ? [] : site)))];
  if (names.length < 2) return undefined;
  const ofRow = new Int32Array(table.lines.length);
  for (const { site, start, end } of parts) ofRow.fill(names.indexOf(site), start, end);
  return {
    names,
    ofRow,
    counts: countLabels(
      ofRow.filter((index) => index !== MISSING),
      names.length,
    ),
  };
}

/** 1 for the rows that a test file or the split column gives for testing. Rows of neither side lose their label. */
function givenTestRows(
  { table, remarks }: Planning,
  split: TableColumn | undefined,
  labels: Int32Array,
): Uint8Array {
  const end = trainingRowsOf(table);
  const isTest = new Uint8Array(labels.length).fill(1, end);
  if (!split) return isTest;
  const sideOf = sidesIn(table, split);
  const rows = indices(end).filter((row) => labels[row] !== MISSING);
  const said = [...new Set(rows.map(sideOf))].filter((side) => side !== undefined);
  if (!said.includes('train')) {
    remarks.problems.push(
      `The split, ${titleOf(split)}, must say train or test in each row, or be a column of yes and no.`,
    );
    return isTest;
  }
  const settled = settleRoles(
    labels.subarray(end).some((label) => label !== MISSING) ? [...said, 'test'] : said,
  );
  const roleOf = new Map(said.map((side, at) => [side as string | undefined, settled[at]]));
  for (const row of rows) isTest[row] = Number(roleOf.get(sideOf(row)) === 'test');
  const reasons = [
    ['spare', `that ${titleOf(split)} gives to the validation set, which has no use beside a test set`],
    [undefined, `for which ${titleOf(split)} says neither train nor test`],
  ];
  for (const [role, why] of reasons) {
    const unused = rows.filter((row) => roleOf.get(sideOf(row)) === role);
    for (const row of unused) labels[row] = MISSING;
    if (unused.length > 0) remarks.notices.push(`Left out ${plural(unused.length, 'row')} ${why}.`);
  }
  return isTest;
}

function labelProblem({ table, settings, guesser }: Planning, label: TableColumn): string | undefined {
  const { type, distinct, wholeNumbers } = profileOf(table, label);
  const isNeeded = settings.test?.length && !guesser.knows('anyDepth');
  const lacking = label.absentFrom?.find(({ isTest }) => !isTest || isNeeded);
  if (lacking) return `is not in ${lacking.name}`;
  if (distinct > LIMITS.classes) return `has more than the limit of ${formatCount(LIMITS.classes)} classes`;
  return type === 'numeric' && !wholeNumbers && distinct > 20 ? 'holds measurements, not classes' : undefined;
}

/** Test rows of a class that no training row has are left out. Where that is all of them, they may have no true labels. */
function noteUnseen(
  { table, remarks }: Planning,
  all: Categories,
  kept: Categories,
  isTest: Uint8Array,
): void {
  const lost = narrowed(all, (row) => !!isTest[row] && kept.ofRow[row] === MISSING);
  if (lost.names.length === 0) return;
  const described = listed(
    lost.names.map((name, at) => `${quoted(name)} (${plural(lost.counts[at], 'row')})`),
  );
  if (kept.ofRow.some((label, row) => isTest[row] && label !== MISSING))
    remarks.notices.push(`Left out of the test set, as no training row has it: class ${described}.`);
  else if (lost.names.length === 1) {
    const files = table.parts?.flatMap((part) => (part.isTest ? part.name : [])) ?? [];
    remarks.notices.push(
      `Set aside ${files.length > 0 ? listed(files, 3) : 'the rows marked for testing'}, whose labels are all ${described}, a value that no training row has. Test rows are held out of the training rows instead.`,
    );
  } else {
    const [trained, tested] = [kept, lost].map(({ names }) => listed(names.map(quoted), 4));
    remarks.problems.push(
      `The training rows have the classes ${trained}, but the test rows have ${tested}. Spell them alike.`,
    );
  }
}

/** A competition may fill its test file with one of the true classes, in place of the labels that it keeps back. */
function askAboutPlaceholders({ table, remarks }: Planning, { names, ofRow }: Categories): void {
  const files = table.parts?.filter(({ isTest }) => isTest) ?? [];
  const tested = new Set(ofRow.subarray(trainingRowsOf(table)).filter((label) => label !== MISSING));
  if (files.length === 0 || tested.size !== 1) return;
  const paths = files.map(({ name }) => name);
  remarks.questions.push({
    text: `Every row of ${listed(paths, 3)} has the label ${quoted(names[[...tested][0]])}. That could as well stand in for labels that were kept back.`,
    answers: [{ title: 'Hold out test rows instead', correction: { files: paths, role: 'left out' } }],
  });
}

function planClients(planning: Planning, { client, byFiles }: Roles, labels: Int32Array, isTest: Uint8Array) {
  const { table, remarks, guesser } = planning;
  const all = client || byFiles ? clientsOf(table, client) : undefined;
  if (!all) return undefined;
  const clients = narrowed(all, (row) => !isTest[row]);
  if (clients.names.length > LIMITS.clients) {
    remarks.problems.push(
      `${table.name} has more than the limit of ${LIMITS.clients} clients. Set the client column to none, to deal its rows at random.`,
    );
    return undefined;
  }
  const orphans = indices(labels.length).filter(
    (row) => !isTest[row] && labels[row] !== MISSING && clients.ofRow[row] === MISSING,
  );
  if (client && orphans.length > 0) {
    if (!guesser.knows('rowsWithoutClient'))
      remarks.problems.push(`${cellAt(table, client, orphans[0])}: the client is missing.`);
    for (const row of orphans) labels[row] = MISSING;
    remarks.notices.push(
      `Left out ${plural(orphans.length, 'row')} without a client in ${titleOf(client)}: ${rowsNamed(table, orphans)}.`,
    );
  }
  return clients;
}

function planCopies(
  { table, settings, guesser, remarks }: Planning,
  features: TableColumn[],
  labels: Int32Array,
) {
  const found = findCopies(table, features, labels);
  if (!found) return {};
  const { copies: told = 'auto' } = settings;
  const rows = plural(found.count, table.pictures ? 'picture' : 'row');
  const stayTogether =
    told === 'auto'
      ? !found.areByChance &&
        guesser.takes('copies', `keep the ${rows} that are exact copies with their originals`)
      : told === 'together';
  const finding = `Found ${rows} that ${found.count > 1 ? 'are exact copies (duplicates) of others' : 'is an exact copy (a duplicate) of another'}.`;
  if (stayTogether) remarks.notices.push(`${finding} Copies count as one group with their original.`);
  else {
    const why = found.areByChance
      ? 'The features have so few values that different samples must look alike, so they'
      : 'They';
    remarks.questions.push({
      text: `${finding} ${why} may fall on both sides of the split.`,
      answers: [{ title: 'Keep copies together', correction: { settings: { copies: 'together' } } }],
    });
  }
  return { copies: { rows: found.count, stayTogether }, firstOf: stayTogether ? found.firstOf : undefined };
}

function planGroups(planning: Planning, { group, features }: Roles, standing: Standing) {
  const { table, settings, remarks } = planning;
  const { labels, isTest, clients } = standing;
  const { copies, firstOf } = planCopies(planning, features, labels);
  const people = group && groupsIn(table, group);
  if (!people && !firstOf) return { copies };
  const isLocal = !!people && !!clients && areNumberedBySite(people, clients);
  const atSite = isLocal
    ? Array.from(people.ofRow, (id, row) =>
        id === MISSING ? id : id * (LIMITS.clients + 1) + clients[row] + 1,
      )
    : people?.ofRow;
  const tied = (ids?: ArrayLike<number>) =>
    tie(
      labels.length,
      [ids, firstOf].filter((keys) => keys !== undefined),
    );
  if (isLocal && group)
    remarks.notices.push(
      `Each client numbers ${titleOf(group)} from the start, so equal values in two clients are not moved to one.`,
    );
  const shared = [group && `a value of ${titleOf(group)}`, firstOf && 'an exact copy']
    .filter(Boolean)
    .join(' or ');
  const bySite = tied(atSite);
  mendSplit(standing, bySite, { settings, remarks, shared });
  mendClients(standing, bySite, { settings, remarks, shared });
  // They may be the same people after all, so a drawn split still keeps equal ids on one side.
  return { copies, groups: people?.names.length, groupOf: isLocal && !isTest ? tied(people.ofRow) : bySite };
}

/** Undefined where the label gives no classes. */
export function planRows(planning: Planning, roles: Roles, seed: number): Rows | undefined {
  const { table, settings, remarks } = planning;
  const { label } = roles;
  if (!label) return undefined;
  const refuse = (cause: string) =>
    void remarks.problems.push(`The label, ${titleOf(label)}, ${cause}. Choose another label column.`);
  const cause = labelProblem(planning, label);
  if (cause) return refuse(cause);
  const all = planClasses(categoriesOf(table, label), settings, remarks);
  const given = givenTestRows(planning, roles.split, all.ofRow);
  const clients = planClients(planning, roles, all.ofRow, given);
  const classes = { ...all, ...narrowed(all, (row) => !given[row]) };
  if (classes.names.length < 2) refuse('has fewer than two classes');
  else noteUnseen(planning, all, classes, given);
  askAboutPlaceholders(planning, classes);
  const { stray, distinct, present } = profileOf(table, label);
  if (stray && label.declared) remarks.problems.push(stray);

  const labels = classes.ofRow;
  const hasOwnTest = labels.some((index, row) => given[row] && index !== MISSING);
  const standing = { labels, isTest: hasOwnTest ? given : undefined, clients: clients?.ofRow };
  const grouping = planGroups(planning, roles, standing);
  const isTest = standing.isTest ?? new Uint8Array(labels.length);
  if (!hasOwnTest)
    for (const row of holdOut(labels, classes.names.length, grouping.groupOf, settings, seed))
      isTest[row] = 1;
  else if (settings.fold)
    remarks.problems.push(`${table.name} comes with test rows of its own, so it cannot be cross-validated.`);

  const used = new Uint32Array(labels.length).map((_, row) => row).filter((row) => labels[row] !== MISSING);
  const [trainRows, testRows] = [0, 1].map((side) => used.filter((row) => isTest[row] === side));
  if (testRows.length === 0) {
    remarks.problems.push(
      grouping.groupOf
        ? `${table.name} has too few groups to hold one out${settings.fold ? ' in each fold' : ''}. Choose another group column, or none.`
        : `With ${distinct} classes in ${present} rows, no class of ${titleOf(label)} is large enough to test.`,
    );
  } else if (trainRows.length === 0) remarks.problems.push('No row is left to train on.');
  return { classes, clients, hasOwnTest, trainRows, testRows, ...grouping };
}
