/** Labels and subjects in files of their own join the samples that they belong to: by id, or else by position. */
import { greatest } from 'd3-array';
import { formatCount, plural } from '../../text/format';
import { roleIn } from '../file-names';
import { baseName, withoutEnding, wordsIn } from '../files';
import { InputError } from '../input-error';
import { folderOf } from '../selection';
import { textAt } from '../tables/cells';
import type { Found } from '../tables/found';
import { findColumn } from '../tables/ids';
import { profileOf } from '../tables/profile';
import {
  cellsOf,
  type Declaration,
  type NewColumn,
  numberColumns,
  type Table,
  type TableColumn,
} from '../tables/table';
import { quoted, rowAt, titleOf } from '../tables/wording';
import { type Match, matchPictures, matchRows } from './keys';
import { guessLabel, isNamedAsLabel } from './label';
import type { Ledger } from './ledger';
import { fitTogether, leaveOutWhere } from './matching';
import { isOneHot, oneHotColumn } from './one-hot';
import { whoIsNamed } from './people';

const LABELS_NAME = /(^| )(labels?|targets?|y|truth)( |$)/;
/** A competition's sample answers and a model's guesses have the right ids, and no true labels. */
const GUESSES_NAME = /submission|predict|(^| )(preds?|outputs?|results?|scores?)( |$)/;

const wordsOfFile = ({ path }: Found) => wordsIn(withoutEnding(baseName(path)));
export const saysLabels = (one: Found) =>
  LABELS_NAME.test(wordsOfFile(one)) || /groundtruth|solution/.test(wordsOfFile(one));
export const saysGuesses = (one: Found) => GUESSES_NAME.test(wordsOfFile(one));

function holdsFractions(table: Table): boolean {
  return table.columns.some((column) => {
    const { type, wholeNumbers } = profileOf(table, column);
    return type === 'numeric' && !wholeNumbers;
  });
}

/** By itself, with the index that pandas and R write beside it, or as a column for each class. */
function isLabelFile(one: Found, all: Found[]): boolean {
  const { table } = one;
  if (table.pictures || holdsFractions(table)) return false;
  const isNarrow = table.columns.length === 2 || isOneHot(table.columns);
  return (
    table.columns.length === 1 || (isNarrow && LABELS_NAME.test(wordsOfFile(one)) && !all.every(saysLabels))
  );
}

/** In a single column a header is hard to tell from a label, but the number of rows tells. */
function withRows(column: TableColumn, rows: number, isAlone: boolean): TableColumn | undefined {
  const extra = column.codes.length - rows;
  if (extra === 0) return column;
  if (!isAlone) return undefined;
  // pandas names a lone column 0.
  const startsWithName =
    !column.named && (textAt(column, 0) === '0' || column.codes.lastIndexOf(column.codes[0]) === 0);
  if (extra === 1 && startsWithName) return { ...column, ...cellsOf(rows, (row) => textAt(column, row + 1)) };
  if (extra !== -1 || !column.named || LABELS_NAME.test(wordsIn(column.name))) return undefined;
  return {
    ...column,
    named: false,
    ...cellsOf(rows, (row) => (row === 0 ? column.name : textAt(column, row - 1))),
  };
}

const declaredAs = (role: Declaration['role'], column: TableColumn, name: string): NewColumn => ({
  ...column,
  name: column.named ? column.name : name,
  declared: { type: 'text', ...column.declared, role },
});

function withColumns(host: Table, added: NewColumn[]): Table {
  const own = host.columns.map((column) => ({ ...column, name: column.named ? column.name : '' }));
  return { ...host, columns: numberColumns([...own, ...added]) };
}

/** The label among a file's columns. Columns of 0 and 1, one for each class, become one. */
function labelAmong(table: Table, columns: TableColumn[], { settings }: Ledger): TableColumn {
  const chosen = settings.label && findColumn(table, settings.label);
  if (chosen && columns.includes(chosen)) return chosen;
  const flags = columns.filter((column) => profileOf(table, column).distinct <= 2);
  if (!columns.some(isNamedAsLabel) && columns.length - flags.length <= 1 && isOneHot(flags))
    return { ...oneHotColumn(flags), name: 'label' };
  return guessLabel(table, columns).column ?? columns[columns.length - 1];
}

/** Files of the same role and folder belong together, since ids may start again in the next. */
function nearestHosts(one: Found, hosts: Found[], ledger: Ledger): Found[] {
  const roleOf = ({ path, role }: Found) => role ?? roleIn(ledger.nameOf(path));
  const narrowed = (some: Found[], fits: (host: Found) => boolean) =>
    some.some(fits) ? some.filter(fits) : some;
  const inFolder = narrowed(hosts, ({ path }) => path.startsWith(folderOf(one.path)));
  const ofRole = roleOf(one) ? narrowed(inFolder, (host) => roleOf(host) === roleOf(one)) : inFolder;
  const own = wordsOfFile(one)
    .split(' ')
    .filter((word) => !LABELS_NAME.test(word));
  return narrowed(
    ofRole,
    (host) => own.length > 0 && own.every((word) => wordsOfFile(host).split(' ').includes(word)),
  );
}

interface Joint {
  one: Found;
  host: Found;
  match: Match;
}

function jointsOf(one: Found, hosts: Found[], ledger: Ledger): Joint[] {
  return nearestHosts(one, hosts, ledger).flatMap((host) => {
    const paths = host.table.pictures?.flatMap(({ path }) => path ?? []) ?? [];
    const match =
      paths.length > 0
        ? matchPictures(paths, one.table)
        : matchRows(host.table, one.table, ledger.guesser.knows('joinedTables'));
    return match ? { one, host, match } : [];
  });
}

function checkRepeats({ one: { table }, match: { key, repeats } }: Joint, columns: TableColumn[]): void {
  const clash = repeats.find(([a, b]) => columns.some((column) => textAt(column, a) !== textAt(column, b)));
  if (clash) {
    throw new InputError(
      `${rowAt(table, clash[1])} has the id ${quoted(textAt(key, clash[1]))} of row ${table.lines[clash[0]]}, but other values. Give each sample one row.`,
    );
  }
}

/** Several files may each fill in some of the host's rows, as train.csv and test.csv do for one folder of pictures. */
function joinById(host: Table, joints: Joint[], ledger: Ledger): Table {
  const rows = host.lines.length;
  const hasLabel = host.columns.some((column) => column.declared?.role === 'output');
  const sources = new Map<string, { model: NewColumn; from: { column: TableColumn; rowOf: Int32Array }[] }>();
  for (const joint of joints) {
    const { one, match } = joint;
    const others = one.table.columns.filter((column) => column !== match.key);
    const isOfLabels =
      saysLabels(one) ||
      (!host.columns.some(isNamedAsLabel) && others.length === 1 && !whoIsNamed(wordsIn(others[0].name)));
    // Among the many columns beside pictures, the label is guessed as in any table.
    const isOpen = host.pictures && others.length > 1 && !isOneHot(others);
    const label =
      (isOfLabels || host.pictures) && !isOpen && !hasLabel && others.length > 0
        ? labelAmong(one.table, others, ledger)
        : undefined;
    const isMerged = label && !others.includes(label);
    const kept = isMerged
      ? [label]
      : others.filter((column) => column === label || !(column.named && findColumn(host, column.name)));
    checkRepeats(joint, label ? [label] : kept);
    for (const column of kept) {
      const model =
        column === label
          ? declaredAs('output', column, 'label')
          : label
            ? declaredAs('aside', column, '')
            : { ...column, name: column.named ? column.name : '' };
      const key = column === label ? '' : column.name;
      const source = sources.get(key) ?? { model, from: [] };
      source.from.push({ column, rowOf: match.rowOf });
      sources.set(key, source);
    }
  }
  const added = [...sources.values()].map(({ model, from }): NewColumn => {
    const cellAt = (row: number) => {
      const source = from.find(({ rowOf }) => rowOf[row] >= 0);
      return source && textAt(source.column, source.rowOf[row]);
    };
    return { name: model.name, declared: model.declared, ...cellsOf(rows, cellAt) };
  });
  const roles = joints.map(({ one }) => roleIn(wordsOfFile(one)) ?? 'train');
  if (roles.includes('train') && new Set(roles).size > 1) {
    const sideAt = (row: number) =>
      roles[joints.findIndex(({ match }) => match.rowOf[row] >= 0)]?.replace('spare', 'val');
    added.push({ name: 'split', ...cellsOf(rows, sideAt) });
  }
  return withColumns(host, added);
}

function noteJoints(one: Found, joints: Joint[], ledger: Ledger): void {
  const how = joints[0].host.table.pictures ? 'names the pictures' : 'holds the ids of the rows';
  const key = titleOf(joints[0].match.key);
  ledger.enter(one.path, { role: 'labels', reason: `its ${key} ${how}` });
  ledger.notices.push(`Joined ${ledger.nameOf(one.path)} by id, not by position: its ${key} ${how}.`);
  const used = new Set(joints.flatMap(({ match }) => [...match.rowOf].filter((row) => row >= 0)));
  const unused = one.table.lines.length - used.size - joints[0].match.repeats.length;
  if (unused > 0)
    ledger.notices.push(
      `Left out ${plural(unused, 'row')} of ${ledger.nameOf(one.path)} whose id no sample has.`,
    );
}

/** A narrower table with other columns, which shares an id with a wider one. */
function describesOthers(one: Found, found: Found[], ledger: Ledger): boolean {
  if (one.table.pictures || saysGuesses(one)) return false;
  const { columns } = one.table;
  const isHost = ({ table }: Found) =>
    !!table.pictures ||
    ((table.columns.length > columns.length || saysLabels(one)) && !fitTogether(table, one.table));
  const hosts = found.filter((other) => other !== one && !saysLabels(other) && isHost(other));
  if (jointsOf(one, hosts, ledger).length === 0) return false;
  return (
    hosts.some(({ table }) => table.format === 'pictures') ||
    ledger.guesser.takes('joinedTables', `join ${ledger.nameOf(one.path)} by its ids`)
  );
}

export function joinFiles(found: Found[], ledger: Ledger): Found[] {
  const isTold = (one: Found) => ledger.told(one.path) === 'labels';
  const isFree = (one: Found) =>
    !ledger.told(one.path) || (ledger.told(one.path) === 'test' && isLabelFile(one, found));
  const joiners = found.filter(
    (one) => isTold(one) || (isFree(one) && (isLabelFile(one, found) || describesOthers(one, found, ledger))),
  );
  const hosts = found.filter((one) => !joiners.includes(one));
  if (hosts.length === 0) return found;

  const tables = new Map(hosts.map((host) => [host, host.table]));
  const tableOf = (host: Found) => tables.get(host) ?? host.table;
  const joints: Joint[] = [];
  const filled = new Map<string, Set<Found>>();
  for (const one of joiners.toSorted((a, b) => Number(saysLabels(b)) - Number(saysLabels(a)))) {
    const { path, table } = one;
    const byId = jointsOf(one, hosts, ledger);
    const who = saysLabels(one) ? undefined : whoIsNamed(wordsOfFile(one));
    const part =
      who && ledger.guesser.takes('subjectFiles', `read each row's ${who.word} from ${ledger.nameOf(path)}`)
        ? who
        : undefined;
    const done = filled.get(part?.role ?? 'output') ?? new Set();
    filled.set(part?.role ?? 'output', done);
    if (byId.length > 0) {
      joints.push(...byId);
      noteJoints(one, byId, ledger);
      if (saysLabels(one)) for (const { host } of byId) done.add(host);
      continue;
    }
    const column = part ? table.columns[table.columns.length - 1] : labelAmong(table, table.columns, ledger);
    const fitted = (host: Found) => withRows(column, host.table.lines.length, table.columns.length <= 2);
    const sharedWords = (host: Found) =>
      wordsOfFile(host)
        .split(' ')
        .filter((word) => wordsOfFile(one).split(' ').includes(word));
    const host = greatest(
      hosts.filter((other) => !done.has(other) && !other.table.pictures?.[0].path && fitted(other)),
      (other) =>
        Number(folderOf(other.path) === folderOf(path)) +
        Number(roleIn(other.path) === roleIn(path)) +
        sharedWords(other).length / 100,
    );
    const isWanted =
      isTold(one) || saysLabels(one) || part || (!one.isExtra && (!one.mayBeNote || hosts.length === 1));
    const cells = host && isWanted && fitted(host);
    if (host && cells) {
      done.add(host);
      tables.set(
        host,
        withColumns(tableOf(host), [declaredAs(part?.role ?? 'output', cells, part?.word ?? 'label')]),
      );
      const what = `the ${part?.word ?? 'label'} of each row of ${ledger.nameOf(host.path)}`;
      ledger.enter(path, { role: 'labels', reason: `it holds ${what}` });
      ledger.notices.push(`${ledger.nameOf(path)} gives ${what}, by position.`);
    } else if (
      !isTold(one) &&
      (one.mayBeNote || one.isExtra || !saysLabels(one) || hosts[0].table.format === 'folders of images')
    ) {
      ledger.leaveOut(path, 'it is not part of the data');
    } else {
      throw new InputError(
        hosts[0].table.pictures?.[0].path
          ? `No column of ${table.name} holds the names of the pictures.`
          : `${table.name} has ${plural(table.lines.length, 'label')}, but ${hosts[0].table.name} has ${formatCount(hosts[0].table.lines.length)} rows.`,
      );
    }
  }
  const isUnnamed = (host: Found) =>
    host.table.format === 'pictures' && !joints.some((joint) => joint.host === host);
  return leaveOutWhere(hosts, ledger, (host) => isUnnamed(host) && 'no table names its pictures').map(
    (host) => {
      const own = joints.filter((joint) => joint.host === host);
      return { ...host, table: own.length > 0 ? joinById(tableOf(host), own, ledger) : tableOf(host) };
    },
  );
}
