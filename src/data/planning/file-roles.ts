/** Gives every file its role, and makes one table of those that hold samples. */
import { listed, plural } from '../../text/format';
import {
  isWithin,
  properNames,
  type Role,
  roleIn,
  rolesByName,
  sitesOf,
  withoutCommonStart,
} from '../file-names';
import { InputError, isInputError } from '../input-error';
import { AS_SET, NONE, type PlanSettings } from '../plan-settings';
import type { Found } from '../tables/found';
import { stack } from '../tables/stack';
import type { Table } from '../tables/table';
import type { Inventory } from './inventory';
import { joinFiles } from './joins';
import { FilesError, Ledger } from './ledger';
import { goesByPlace, keepMatching, withExtras, withoutCombined, withoutOtherForms } from './matching';
import { findNameLists, withNames } from './name-lists';
import { pictureSets } from './pictures';

/** A file without a header takes the names of one that has it. */
function withNamesOf(model: Table, table: Table): Table {
  if (!goesByPlace(table) || goesByPlace(model) || table.columns.length !== model.columns.length)
    return table;
  const columns = table.columns.map((column, at) => ({
    ...column,
    name: model.columns[at].name,
    named: model.columns[at].named,
  }));
  return {
    ...table,
    columns,
    notices: [`It has no header, so its columns are taken in the order of ${model.name}.`],
  };
}

function rolesOf(found: Found[], ledger: Ledger): Role[] {
  const { test = [], train = [], labels = [], skip = [] } = ledger.settings;
  const paths = found.map(({ path }) => path);
  const byName = rolesByName(paths, ledger.guesser);
  const roles = found.map(({ path, role }, at): Role => {
    const told = ledger.told(path);
    return role ?? (told === 'test' ? told : told || test.length > 0 ? 'train' : byName[at]);
  });
  const isThere = (name: string) =>
    name === NONE || ledger.files.some((file) => isWithin(ledger.root + file.name, name));
  const absent = test.find((name) => !isThere(name));
  if (absent && !roles.includes('test'))
    throw new InputError(`The test file ${absent} is not among the data.`);
  const unknown = [...train, ...test, ...labels, ...skip].filter((name) => !isThere(name));
  if (unknown.length > 0 && !found[0].table.pictures)
    ledger.notices.push(`The settings name ${listed(unknown, 5)}, which the data does not hold.`);
  if (!roles.includes('train'))
    throw new InputError('Every file is marked for testing, so none is left to train on.');
  return roles;
}

/** A name such as "Test Valley" may be a site's or a role's, and so may "blood test". */
function askAboutNames(found: Found[], roles: Role[], ledger: Ledger): void {
  if (ledger.settings.test?.length) return;
  const names = found.map(({ path }) => ledger.nameOf(path));
  const proper = properNames(names.flatMap((name) => name.split('/')));
  for (const [at, name] of names.entries()) {
    if (roles[at] !== 'train' || roles.includes('test') || (roleIn(name) ?? 'train') === 'train') continue;
    if (!name.split('/').some((part) => proper.has(part))) continue;
    ledger.questions.push({
      text: `Took ${name} for the name of a site, but it could as well be the test set.`,
      answers: [{ title: 'Test on it', correction: { files: [name], role: 'test' } }],
    });
  }
}

function stacked(found: Found[], ledger: Ledger): Table {
  const roles = rolesOf(found, ledger);
  askAboutNames(found, roles, ledger);
  const [training, tests, spare] = ['train', 'test', 'spare'].map((role) =>
    found.filter((_, at) => roles[at] === role),
  );
  for (const { path } of spare) ledger.leaveOut(path, 'a validation set has no use beside a test set');
  const used = [...training, ...tests];
  const paths = used.map(({ path }) => path);
  const sites = sitesOf(paths, training.length, ledger.guesser);
  const model = used.find(({ table }) => !goesByPlace(table)) ?? used[0];
  const layers = used.map(({ path, table }, at) => {
    const isTest = at >= training.length;
    const guessed =
      isTest || roleIn(ledger.nameOf(path)) === 'train' ? 'its path says so' : 'nothing marks it for testing';
    ledger.enter(path, { role: isTest ? 'test' : 'train', reason: ledger.told(path) ? AS_SET : guessed });
    // A table of class folders names its sites in a column.
    const site = table.format === 'folders of images' ? '' : sites[at];
    return { name: ledger.nameOf(path), isTest, site, table: withNamesOf(model.table, table) };
  });
  if (used.length === 1) return { ...used[0].table, source: layers[0].name };

  // What all files say is said once.
  const isShared = (notice: string) => layers.every(({ table }) => table.notices.includes(notice));
  const told = layers.flatMap(({ name, table }) =>
    table.notices.map((notice) => (isShared(notice) ? notice : `${name}: ${notice}`)),
  );
  const segments = paths.map((path) => path.split('/'));
  const title = segments[0].at(-withoutCommonStart(segments, 1)[0].length - 1) ?? plural(used.length, 'file');
  return stack(title, layers, [...new Set(told)]);
}

async function assemble(inventory: Inventory, ledger: Ledger): Promise<Table> {
  const isSkipped = ({ path }: { path: string }) => ledger.told(path) === 'left out';
  for (const { path, table } of inventory.tables)
    ledger.enter(path, {
      role: ledger.told(path) ?? 'train',
      reason: ledger.told(path) ? AS_SET : '',
      rows: table.lines.length,
    });
  for (const one of inventory.unread) {
    const cause = one.error.message.replace(/\.$/, '');
    ledger.leaveOut(one.path, isSkipped(one) ? AS_SET : `it cannot be read as a table (${cause})`);
  }
  const tables = inventory.tables.filter((one) => !isSkipped(one));
  const pictures = await pictureSets(inventory, tables, ledger);
  const lists = findNameLists(inventory, tables, ledger);
  const isList = ({ path }: { path: string }) => lists.some((list) => list.path === path);
  const unread = inventory.unread.filter((one) => !isSkipped(one) && !isList(one));
  const needed = unread.find(({ path, isOptional }) => ledger.told(path) || !(isOptional || pictures));
  if (needed) {
    ledger.enter(needed.path, { role: ledger.told(needed.path) ?? 'train', reason: 'it cannot be read' });
    throw needed.error;
  }

  const candidates =
    pictures ??
    withExtras(
      tables.filter((one) => !isList(one)),
      ledger,
    );
  if (candidates.length === 0)
    throw unread[0]?.error ?? new InputError('Every file is left out, so none is left to train on.');
  const joined = withNames(joinFiles(candidates, ledger), lists, ledger);
  const table = stacked(
    withoutCombined(keepMatching(withoutOtherForms(joined, ledger), ledger), ledger),
    ledger,
  );
  if (table.columns.length > 1 || table.pictures) return table;
  throw new InputError(
    `${table.name} has only one column. Separate its columns with commas, semicolons, tabs or spaces.`,
  );
}

/** Throws a FilesError where the files make no table. */
export async function planFiles(inventory: Inventory, settings: PlanSettings): Promise<Table> {
  const ledger = new Ledger(
    inventory.files.map(({ name }) => name),
    settings,
  );
  try {
    const table = await assemble(inventory, ledger);
    return {
      ...table,
      files: ledger.files,
      questions: ledger.questions,
      newer: [...inventory.newer, ...ledger.guesser.newer],
      notices: [...inventory.notices, ...ledger.leftOutNotices(), ...ledger.notices, ...table.notices],
    };
  } catch (error) {
    if (!isInputError(error)) throw error;
    const hint =
      ledger.guesser.newer.size > 0 ? ' Version 3 of the settings reads such files differently.' : '';
    throw new FilesError(error.message + hint, ledger.files);
  }
}
