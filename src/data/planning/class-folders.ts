/** A folder of pictures for each class, perhaps inside train and test folders, or one for each site. */
import { groups, mode } from 'd3-array';
import { properNames, type Role, roleIn, settleNames, withoutCommonStart } from '../file-names';
import { baseName } from '../files';
import type { Guesser } from '../guesses';
import { InputError } from '../input-error';
import { leftOutNotice } from '../selection';
import type { Found } from '../tables/found';
import { cellsOf, type NewColumn, type Picture, typedTable } from '../tables/table';
import type { Ledger } from './ledger';

export interface Opened {
  name: string;
  picture: Picture;
}

interface Placed extends Opened {
  role: Role;
  /** Its folders, without those that say its role. */
  folders: string[];
}

const EXPECTED =
  'Put the images of each class in a folder of its own, or add a table with their names and labels.';

const foldersOf = (name: string) =>
  name
    .split('/')
    .slice(0, -1)
    .map((folder) => folder.replace(/\.(zip|tar|tgz)$/i, ''));

/** A class may be called "train" too, so the last folder says a role only where others at its depth do. */
function readRoles(paths: string[][], proper: Set<string>, guesser: Guesser) {
  const roles = new Map(
    [...new Set(paths.flat())].map((folder) => [folder, proper.has(folder) ? undefined : roleIn(folder)]),
  );
  const roleDepths = new Set(
    paths.flatMap((path) => path.slice(0, -1).flatMap((folder, at) => (roles.get(folder) ? at : []))),
  );
  const said = new Set([...roles.values()].filter(Boolean));
  const hasRoles =
    said.size > 1 ||
    (roleDepths.size > 0 &&
      !said.has('train') &&
      guesser.takes('loneTestFolder', 'test on the folder that is named so'));
  const allEndInRoles = paths.every((path) => roles.get(path[path.length - 1]));
  return paths.map((path) => {
    const saysRole = (folder: string, at: number) =>
      hasRoles && roles.get(folder) && (allEndInRoles ? at === path.length - 1 : roleDepths.has(at));
    return {
      role: roles.get(path.findLast(saysRole) ?? ''),
      folders: path.filter((folder, at) => !saysRole(folder, at)),
    };
  });
}

function place(opened: Opened[], ledger: Ledger): Placed[] {
  const { guesser, settings } = ledger;
  const paths = withoutCommonStart(opened.map(({ name }) => foldersOf(name)));
  const [older, newer] = [new Set<string>(), properNames(paths.flat())].map((proper) =>
    readRoles(paths, proper, guesser),
  );
  const [said, wholly] = [older, newer].map((read) => read.map(({ role }) => role));
  const byName = settleNames(
    said,
    wholly,
    paths.map(([top]) => top),
    guesser,
  );
  return opened.map((one, at) => {
    const told = ledger.told(one.name);
    const role = told === 'test' ? told : told || settings.test?.length ? 'train' : byName[at];
    const isNewer = guesser.knows('wholeRoleNames') || (said[at] === 'spare' && byName[at] === 'train');
    const { folders } = (isNewer ? newer : older)[at];
    // A folder named for testing is a site like the others once it is used for training.
    const isSite = told === 'train' && said[at] !== undefined && !said.includes('train');
    return { ...one, role, folders: isSite ? paths[at] : folders };
  });
}

/** How far down the classes' folders are, and the sites' if the same classes recur below several folders. */
function findLevels(training: Placed[]) {
  const depth = mode(training.map(({ folders }) => folders.length).sort((a, b) => b - a));
  const paths = training.map(({ folders }) => folders).filter(({ length }) => length >= depth);
  const top = paths[0].length - withoutCommonStart(paths)[0].length;
  const distinct = (levels: number[]) =>
    new Set(paths.map((path) => levels.map((at) => path[at]).join('/'))).size;
  const hasSites =
    depth > top + 1 && distinct([top + 1]) > 1 && distinct([top, top + 1]) >= 1.5 * distinct([top + 1]);
  return { depth, classAt: hasSites ? top + 1 : top, siteAt: hasSites ? top : undefined };
}

/** The folder that holds these pictures and no others, or else the one that says their role. */
function folderOfSet(some: Placed[], all: Placed[], classes: Set<string>): string {
  const paths = some.map(({ name }) => name.split('/').slice(0, -1));
  const common = paths[0].slice(0, paths[0].length - withoutCommonStart(paths)[0].length);
  if (classes.has(common[common.length - 1]) && common.length > 1) common.pop();
  const folder = common.join('/');
  const isOwn = all.filter(({ name }) => name.startsWith(`${folder}/`)).length === some.length;
  const { name, role } = some[0];
  return isOwn ? folder : [...common, foldersOf(name).findLast(roleIn) ?? role].join('/');
}

export function readClassFolders(opened: Opened[], ledger: Ledger): Found[] {
  const placed = place(opened, ledger);
  const training = placed.filter(({ role }) => role === 'train');
  if (training.length === 0)
    throw new InputError('Every image is marked for testing, so none is left to train on.');
  const { depth, classAt, siteAt } = findLevels(training);
  const classes = new Set(
    training.flatMap(({ folders }) => (folders.length >= depth && folders[classAt]) || []),
  );
  if (classes.size < 2)
    throw new InputError(`Found only one class of images, with ${baseName(opened[0].name)}. ${EXPECTED}`);
  const classOf = ({ role, folders }: Placed) =>
    role === 'train'
      ? folders.length >= depth && folders[classAt]
      : (folders.findLast((folder) => classes.has(folder)) ?? folders[classAt]);
  const loose = placed.filter((one) => !classOf(one)).map(({ name }) => name);
  if (loose.length > 0) ledger.notices.push(leftOutNotice(loose, "as in no class's folder"));

  const root = foldersOf(opened[0].name)[0];
  const title = opened.every(({ name }) => foldersOf(name)[0] === root) ? root : 'images';
  const siteOf = ({ folders }: Placed) =>
    siteAt !== undefined && folders.length >= depth ? folders[siteAt] : '';
  const used = placed.filter(classOf);
  return groups(used, (one) => `${one.role} ${siteOf(one)}`).map(([, some]) => {
    const column = (name: string, as: 'output' | 'client', textOf: (one: Placed) => unknown): NewColumn => ({
      ...cellsOf(some.length, (row) => textOf(some[row])),
      name,
      declared: { type: 'text', role: as },
    });
    const columns = [column('label', 'output', classOf)];
    if (siteAt !== undefined) columns.push(column('client', 'client', siteOf));
    const table = {
      ...typedTable(title, 'folders of images', some.length, columns),
      pictures: some.map(({ picture }) => picture),
    };
    return { path: folderOfSet(some, used, classes), role: some[0].role, table };
  });
}
