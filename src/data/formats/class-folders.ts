/** A folder of pictures for each class, perhaps inside train and test folders, or one for each site. */
import { groups, mode } from 'd3-array';
import { listed } from '../../text/format';
import { baseName, type InputFile } from '../files';
import { openPicture, pictureDecoders } from '../images/picture';
import { InputError } from '../input-error';
import { isWithin, NO_TEST_FILE, type Role, roleIn, settleRoles, withoutCommonStart } from '../roles';
import { leftOutNotice } from '../selection';
import type { Found } from '../tables/found';
import { cellsOf, type NewColumn, type Picture, typedTable } from '../tables/table';

interface Placed {
  name: string;
  picture: Picture;
  role: Role;
  /** Its folders, without those that say its role. */
  folders: string[];
}

const EXPECTED = 'Put the images of each class in a folder of its own, and give the folder that holds these.';

const foldersOf = (name: string) =>
  name
    .split('/')
    .slice(0, -1)
    .map((folder) => folder.replace(/\.(zip|tar|tgz)$/i, ''));

/** A class may be called "train" too, so the last folder says a role only where others at its depth do. */
function readRoles(paths: string[][]): { role?: Role; folders: string[] }[] {
  const roles = new Map([...new Set(paths.flat())].map((folder) => [folder, roleIn(folder)]));
  const roleDepths = new Set(
    paths.flatMap((path) => path.slice(0, -1).flatMap((folder, at) => (roles.get(folder) ? at : []))),
  );
  const hasRoles = new Set([...roles.values()].filter(Boolean)).size > 1;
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

function place(opened: Pick<Placed, 'name' | 'picture'>[], chosen: readonly string[]): Placed[] {
  const isChosen = opened.map(({ name }) => chosen.some((test) => isWithin(name, test)));
  const read = readRoles(withoutCommonStart(opened.map(({ name }) => foldersOf(name))));
  const byName = settleRoles(read.map(({ role }) => role));
  const roleAt = (at: number): Role => (chosen.length === 0 ? byName[at] : isChosen[at] ? 'test' : 'train');
  return opened.map((one, at) => ({ ...one, role: roleAt(at), folders: read[at].folders }));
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

export async function readClassFolders(
  files: InputFile[],
  chosen: readonly string[],
  notices: string[],
): Promise<Found[]> {
  const decoders = await pictureDecoders();
  const all = files.map((file) => ({ name: file.name, picture: openPicture(file, decoders) }));
  const opened = all.flatMap(({ name, picture }) => (picture ? { name, picture } : []));
  const unread = all.flatMap(({ name, picture }) => (picture ? [] : name));
  if (opened.length < unread.length)
    throw new InputError(
      `Only PNG and JPEG images can be read, and ${listed(unread, 3)} ${unread.length > 1 ? 'are' : 'is'} neither.`,
    );
  if (unread.length > 0) notices.push(leftOutNotice(unread, 'as neither PNG nor JPEG'));

  const placed = place(opened, chosen);
  const training = placed.filter(({ role }) => role === 'train');
  if (training.length === 0)
    throw new InputError('Every image is marked for testing, so none is left to train on.');
  const { depth, classAt, siteAt } = findLevels(training);
  const classes = new Set(
    training.flatMap(({ folders }) => (folders.length >= depth && folders[classAt]) || []),
  );
  if (classes.size < 2)
    throw new InputError(`Found only one class of images, with ${baseName(files[0].name)}. ${EXPECTED}`);
  const classOf = ({ role, folders }: Placed) =>
    role === 'train'
      ? folders.length >= depth && folders[classAt]
      : (folders.findLast((folder) => classes.has(folder)) ?? folders[classAt]);
  const loose = placed.filter((one) => !classOf(one)).map(({ name }) => name);
  if (loose.length > 0) notices.push(leftOutNotice(loose, "as in no class's folder"));

  const root = foldersOf(files[0].name)[0];
  const title = files.every(({ name }) => foldersOf(name)[0] === root) ? root : 'images';
  const testName = chosen.find((name) => name !== NO_TEST_FILE);
  return groups(placed.filter(classOf), ({ role }) => role).map(([role, some]) => {
    const column = (name: string, as: 'output' | 'client', textOf: (one: Placed) => unknown): NewColumn => ({
      ...cellsOf(some.length, (row) => textOf(some[row])),
      name,
      declared: { type: 'text', role: as },
    });
    const columns = [column('label', 'output', classOf)];
    if (siteAt !== undefined) columns.push(column('client', 'client', ({ folders }) => folders[siteAt]));
    const folder =
      role === 'test' && testName
        ? testName
        : (foldersOf(some[0].name).findLast((name) => roleIn(name) === role) ?? role);
    const table = {
      ...typedTable(title, 'folders of images', some.length, columns),
      pictures: some.map(({ picture }) => picture),
    };
    return { path: `${title}/${folder}`, role, table };
  });
}
