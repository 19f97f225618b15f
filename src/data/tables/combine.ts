/** Makes one table of those that were found, and accounts for every one that it does not use. */
import { greatest } from 'd3-array';
import { listed, plural } from '../../text/format';
import { hasTableName, withoutEnding } from '../files';
import { InputError } from '../input-error';
import { isWithin, NO_TEST_FILE, rolesOf, sitesOf, withoutCommonStart } from '../roles';
import { depthOf, leftOutNotice } from '../selection';
import type { TableChoices } from './choices';
import type { Found } from './found';
import { joinLabelFiles } from './label-files';
import { keysOf, stack } from './stack';
import type { Table } from './table';
import { quoted } from './wording';

const pathsOf = (some: Found[]) => some.map(({ path }) => path);
const goesByPlace = ({ columns }: Table) => columns.filter(({ named }) => !named).length > columns.length / 2;

function fitTogether(a: Table, b: Table): boolean {
  if (!a.pictures !== !b.pictures) return false;
  if (goesByPlace(a) || goesByPlace(b)) return a.columns.length === b.columns.length;
  const keys = new Set(keysOf(a));
  return keysOf(b).filter((key) => keys.has(key)).length >= Math.max(a.columns.length, b.columns.length) / 2;
}

function mismatch(main: Found, stray: Found): InputError {
  const describe = ({ path, table }: Found) =>
    `${path} has ${
      goesByPlace(table)
        ? plural(table.columns.length, 'column')
        : listed(
            table.columns.map(({ name }) => quoted(name)),
            5,
          )
    }`;
  return new InputError(
    `Found several tables whose columns do not match: ${describe(main)}, but ${describe(stray)}. Give only files that belong together.`,
  );
}

/** The most tables that fit together. A folder may hold others beside them, but a file that the user picked must fit. */
function keepMatching(found: Found[], notices: string[]): Found[] {
  const firm = found.filter(({ mayBeNote }) => !mayBeNote);
  const matching = (one: Found) => found.filter((other) => fitTogether(one.table, other.table));
  const weight = (one: Found) =>
    matching(one).length - 1 / (one.table.lines.length * one.table.columns.length + 1);
  const main = greatest(firm.length > 0 ? firm : found, weight) ?? found[0];
  const kept = matching(main);
  const strays = found.filter((one) => !kept.includes(one));
  const rival = strays.find(
    ({ path, mayBeNote }) => !mayBeNote && (kept.length === 1 || depthOf(path) === 0),
  );
  if (rival) throw mismatch(main, rival);
  if (strays.length > 0)
    notices.push(leftOutNotice(pathsOf(strays), `whose columns do not match ${main.path}`));
  return kept;
}

/** Sets are often published in two formats side by side. */
function withoutCopies(found: Found[], notices: string[]): Found[] {
  const keyOf = ({ path, table }: Found) =>
    hasTableName(path) && !/\.(te?st|tes)$/i.test(path)
      ? `${withoutEnding(path)} ${table.lines.length}`
      : path;
  const preferred = found.toSorted((a, b) => Number(!!a.mayBeNote) - Number(!!b.mayBeNote));
  const copies = found.filter((one) => preferred.find((other) => keyOf(other) === keyOf(one)) !== one);
  if (copies.length > 0) notices.push(leftOutNotice(pathsOf(copies), 'as the same table in another form'));
  return found.filter((one) => !copies.includes(one));
}

/** A file without a header takes the names of one that has it. */
function withNamesOf(model: Table, table: Table): Table {
  if (!goesByPlace(table) || goesByPlace(model)) return table;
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

export function combine(all: Found[], choices: TableChoices, notices: string[]): Table {
  const chosen = choices.test ?? [];
  const found = keepMatching(withoutCopies(joinLabelFiles(all, choices, notices), notices), notices);
  const byName = rolesOf(pathsOf(found), chosen);
  const roles = found.map(({ role }, at) => role ?? byName[at]);
  const withRole = (role: string) => found.filter((_, at) => roles[at] === role);
  const [training, tests, spare] = ['train', 'test', 'spare'].map(withRole);

  const absent = chosen.find(
    (name) => name !== NO_TEST_FILE && !found.some(({ path }) => isWithin(path, name)),
  );
  if (absent && tests.length === 0) throw new InputError(`The test file ${absent} is not among the data.`);
  if (training.length === 0)
    throw new InputError('Every file is marked for testing, so none is left to train on.');
  if (spare.length > 0)
    notices.push(`Left out ${listed(pathsOf(spare), 5)}: a validation set has no use beside a test set.`);
  const used = [...training, ...tests];
  if (used.length === 1) return { ...used[0].table, notices: [...notices, ...used[0].table.notices] };

  const segments = pathsOf(used).map((path) => path.split('/'));
  const own = withoutCommonStart(segments, 1);
  const sites = sitesOf(pathsOf(training));
  const model = used.find(({ table }) => !goesByPlace(table)) ?? used[0];
  const layers = used.map(({ table }, at) => ({
    name: own[at].join('/'),
    isTest: at >= training.length,
    site: sites[at] ?? '',
    table: withNamesOf(model.table, table),
  }));
  // What all files say is said once.
  const isShared = (notice: string) => layers.every(({ table }) => table.notices.includes(notice));
  const told = layers.flatMap(({ name, table }) =>
    table.notices.map((notice) => (isShared(notice) ? notice : `${name}: ${notice}`)),
  );
  const title = segments[0].at(-own[0].length - 1) ?? plural(used.length, 'file');
  return stack(title, layers, [...notices, ...new Set(told)]);
}
