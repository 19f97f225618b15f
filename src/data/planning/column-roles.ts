/** Gives each column its role: the one in the settings, or else a guess. */
import { group as groupBy } from 'd3-array';
import { listed } from '../../text/format';
import type { Guesser } from '../guesses';
import type { ColumnPlan, ColumnUse, Remarks } from '../plan';
import { AS_SET, EACH_FILE, NONE, type PlanSettings } from '../plan-settings';
import { findColumn, guessClient, isCode, keyOf, reasonToLeaveOut, wordsOf } from '../tables/ids';
import { profileOf } from '../tables/profile';
import type { Table, TableColumn } from '../tables/table';
import { quoted, titleOf } from '../tables/wording';
import { COLUMN_LISTS, COLUMN_PARTS } from './corrections';
import { guessLabel, isNamedAsLabel, type LabelGuess } from './label';
import { oneHotColumn, oneHotSets } from './one-hot';
import {
  couldBeClients,
  type Guessed,
  guessGroup,
  guessPerson,
  guessSite,
  guessSplit,
  mayNameSites,
  namingReason,
} from './people';

/** The columns that play a part. A one-hot label is a column made of several. */
export interface Roles {
  label?: TableColumn;
  client?: TableColumn;
  group?: TableColumn;
  split?: TableColumn;
  /** Without a client column: whether files make the clients. */
  byFiles: boolean;
  features: TableColumn[];
  columns: ColumnPlan[];
}

export const answer = (title: string, columns: TableColumn[], use: ColumnUse) => ({
  title,
  correction: { columns: columns.map(keyOf), use },
});

function resolveSettings(table: Table, settings: PlanSettings, { problems }: Remarks) {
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
    wanted.flatMap((one) => find(one, purpose));
  const part = (name: 'client' | 'group' | 'split'): Guessed | undefined => {
    const wanted = settings[name];
    const [column] = wanted === NONE || wanted === EACH_FILE ? [] : find(wanted, `use as the ${name}`);
    return column && { column, reason: AS_SET };
  };
  return {
    included: findAll(settings.include, 'include'),
    excluded: findAll(settings.exclude, 'exclude'),
    categorical: findAll(settings.categorical, 'treat as categories'),
    labels: isSet(settings.label)
      ? find(settings.label, 'use as the label')
      : findAll(settings.oneHot, 'use as a class'),
    client: part('client'),
    group: part('group'),
    split: part('split'),
  };
}

const isSet = (value: unknown) => value !== undefined && value !== '';

/** The label's columns, and the reason. Asks where another could as well be it. */
function proposeLabel(table: Table, candidates: TableColumn[], guesser: Guesser, remarks: Remarks) {
  const [older, newer] = [false, true].map((hasNewNames) => guessLabel(table, candidates, hasNewNames));
  const isNewer =
    newer.column === older.column ||
    guesser.takes('labelNames', `take ${newer.column && titleOf(newer.column)} for the label`);
  const { column, sure, rivals }: LabelGuess = isNewer ? newer : older;

  const sets =
    sure || (column && isNamedAsLabel(column) && !/\d/.test(column.name)) ? [] : oneHotSets(candidates);
  const set =
    sets.find((some) => (column ? some.includes(column) : true)) ??
    sets.find((some) => some.every((one) => /^(label|class|target|y)( |\d)/.test(wordsOf(one))));
  const namesOf = (some: TableColumn[]) =>
    listed(
      some.map(({ name }) => quoted(name)),
      5,
    );
  if (set && guesser.takes('oneHotLabel', `take the columns ${namesOf(set)} together for the label`)) {
    remarks.notices.push(
      `Took the columns ${namesOf(set)} together for the label, since each row marks exactly one of them.`,
    );
    return { labels: set, reason: 'each row marks exactly one of these columns' };
  }
  if (!column) {
    remarks.problems.push(`No column of ${table.name} looks like class labels. Choose the label column.`);
    return { labels: [], reason: '' };
  }
  const last = sets.filter(
    (some) => some.length > 2 && some.at(-1) === candidates.at(-1) && !some.includes(column),
  );
  const others = [...rivals.map((rival) => [rival]), ...last];
  const guess = `Guessed that the label is ${titleOf(column)}`;
  if (others.length > 0) {
    const titles = others.map((some) =>
      some.length > 1 ? `the columns ${namesOf(some)} together` : titleOf(some[0]),
    );
    remarks.questions.push({
      text: `${guess}, but it could as well be ${titles.join(' or ')}.`,
      answers: [[column], ...others].map((some) => answer(`Use ${namesOf(some)}`, some, 'label')),
    });
  } else if (!sure) remarks.notices.push(`${guess}.`);
  const byName = isNamedAsLabel(column) ? 'its name says so' : 'of its place and its values';
  return { labels: [column], reason: column.declared?.role === 'output' ? 'the files say so' : byName };
}

/** A file without labels is not used, so what else it lacks does not matter. */
function absence({ absentFrom = [] }: TableColumn, label: TableColumn | undefined): string | undefined {
  const lacking = absentFrom.filter((part) => !label?.absentFrom?.includes(part)).map(({ name }) => name);
  return lacking.length > 0 ? `it is not in ${listed(lacking, 4)}` : undefined;
}

export function planColumns(table: Table, settings: PlanSettings, guesser: Guesser, remarks: Remarks): Roles {
  const told = resolveSettings(table, settings, remarks);
  const { included, excluded, categorical } = told;
  let { client, group, split } = told;
  const wantsLabel = !isSet(settings.label) && !settings.oneHot?.length;
  const taken = () => [...excluded, ...told.labels, client?.column, group?.column, split?.column];
  const free = (others = taken()) => table.columns.filter((column) => !others.includes(column));
  const open = () => free().filter((column) => !included.includes(column));
  const declared = (role: string, reason = 'the files say so') => {
    const column = open().find((one) => one.declared?.role === role);
    return column && { column, reason };
  };
  /** A column called "site" may be the very thing to predict, if nothing else can be. */
  const leavesLabel = (guessed?: Guessed): guessed is Guessed =>
    !!guessed && (!wantsLabel || !!guessLabel(table, free([...taken(), guessed.column])).column);
  const hasSites = new Set(table.parts?.flatMap(({ isTest, site }) => (isTest ? [] : site))).size > 1;

  const person = declared('person', "a file of its own gives each row's person");
  if (!isSet(settings.client)) {
    const column = guessClient(table, open());
    const site = column
      ? undefined
      : guessSite(
          table,
          open().filter((one) => one !== person?.column),
        );
    if (column) client = { column, reason: column.declared?.role ? 'the files say so' : 'its name says so' };
    else if (leavesLabel(site) && guesser.takes('siteColumn', `take ${titleOf(site.column)} for the clients`))
      client = site;
    else if (person && !hasSites && couldBeClients(table, person.column)) client = person;
  }
  if (!isSet(settings.split)) {
    const guessed = guessSplit(table, open());
    if (
      guessed &&
      (table.format === 'pictures' ||
        guesser.takes('splitColumn', `take the test rows from ${titleOf(guessed.column)}`))
    )
      split = guessed;
  }
  const takesGroup = ({ column }: Guessed) =>
    guesser.takes('groupColumn', `keep the rows of each value of ${titleOf(column)} together`);
  if (!isSet(settings.group)) {
    const named = guessPerson(table, open());
    group = person ?? declared('group') ?? (leavesLabel(named) && takesGroup(named) ? named : undefined);
  }

  const naming = (column: TableColumn) =>
    column.declared?.role === 'output' ? undefined : namingReason(table, column);
  const candidates = free().filter((column) => {
    // One file for each class gives the label one value in each file.
    const isNoLabel = included.includes(column) || /split|person/.test(naming(column) ?? '');
    return !(isNoLabel && guesser.knows('namingColumns'));
  });
  const { labels, reason: labelReason } = wantsLabel
    ? proposeLabel(table, candidates, guesser, remarks)
    : { labels: told.labels, reason: AS_SET };
  const label = labels.length > 1 ? oneHotColumn(labels) : labels.at(0);
  if (label && !group && !isSet(settings.group)) {
    const guessed = guessGroup(
      table,
      open().filter((column) => !labels.includes(column) && !categorical.includes(column)),
      label,
    );
    if (guessed && takesGroup(guessed)) group = guessed;
  }
  const parts = { client, group, split };
  for (const [name, part] of Object.entries(parts)) {
    if (!part) continue;
    const other = labels.includes(part.column)
      ? 'label'
      : name !== 'split' && part.column === split?.column && 'split';
    if (other) remarks.problems.push(`The ${other} and the ${name} cannot both be ${titleOf(part.column)}.`);
  }

  const entries = [
    ...COLUMN_LISTS.flatMap((list) => settings[list] ?? []),
    ...COLUMN_PARTS.flatMap((part) => settings[part] || []),
  ];
  const mentions = groupBy(
    entries.map(String).filter((entry) => entry !== NONE),
    (entry) => findColumn(table, entry),
  );
  const whyLeftOut = (column: TableColumn) => {
    if (table.pictures) return 'the pictures are the only inputs';
    const isForced =
      profileOf(table, column).present > 0 && (included.includes(column) || categorical.includes(column));
    if (isForced && !excluded.includes(column)) return undefined;
    const older = absence(column, label) ?? reasonToLeaveOut(table, column);
    const newer = older ? undefined : naming(column);
    if (excluded.includes(column)) return older ?? newer ?? AS_SET;
    return (
      older ??
      (newer && guesser.takes('namingColumns', `leave out ${titleOf(column)}, because ${newer}`)
        ? newer
        : undefined)
    );
  };
  const columns = table.columns.map((column): ColumnPlan => {
    const { type, present, distinct } = profileOf(table, column);
    const part = (['client', 'group', 'split'] as const).find((name) => parts[name]?.column === column);
    const special = labels.includes(column) ? ('label' as const) : part;
    const leftOut = special ? undefined : whyLeftOut(column);
    const isNumeric = type === 'numeric' && !special && !categorical.includes(column);
    const isChosen = included.includes(column) || categorical.includes(column);
    const asNumbers = isNumeric && (isChosen || !!leftOut || !isCode(table, column));
    const asFeature = isChosen
      ? AS_SET
      : asNumbers
        ? 'it holds numbers'
        : type === 'numeric'
          ? 'its numbers are codes'
          : 'it holds names';
    return {
      name: column.name,
      key: keyOf(column),
      number: column.number,
      role: special ?? (leftOut ? 'left out' : 'feature'),
      ...(special === 'client' && column === group?.column && { isGroup: true }),
      reason: special === 'label' ? labelReason : ((part && parts[part]?.reason) ?? leftOut ?? asFeature),
      type: asNumbers ? 'numeric' : 'category',
      holdsNumbers: type === 'numeric',
      missing: table.lines.length - present,
      distinct,
      mentions: mentions.get(column) ?? [],
    };
  });
  const features = table.columns.filter((_, at) => columns[at].role === 'feature');

  if (
    !isSet(settings.client) &&
    client &&
    hasSites &&
    !client.column.declared &&
    !columnFollowsFiles(table, client.column)
  ) {
    remarks.questions.push({
      text: `Took the clients from ${titleOf(client.column)}, but each file could as well be one.`,
      answers: [{ title: 'Make each file a client', correction: { settings: { client: EACH_FILE } } }],
    });
  }
  const place = features.find((column) => !included.includes(column) && mayNameSites(table, column));
  if (!isSet(settings.client) && !client && !hasSites && place) {
    remarks.questions.push({
      text: `Took ${titleOf(place)} for a feature, but it could as well name the clients.`,
      answers: [answer('Use it for the clients', [place], 'client')],
    });
  }
  const byFiles = !client && settings.client !== NONE;
  return {
    label,
    client: client?.column,
    group: group?.column,
    split: split?.column,
    byFiles,
    features,
    columns,
  };
}

function columnFollowsFiles({ parts = [] }: Table, { codes }: TableColumn): boolean {
  return parts.every(
    ({ isTest, start, end }) => isTest || codes.subarray(start, end).every((code) => code === codes[start]),
  );
}
