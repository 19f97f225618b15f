/** Whether pictures are the data, and whether their folders or a table say what each shows. */
import { groups } from 'd3-array';
import { listed } from '../../text/format';
import { isPlainName, roleIn } from '../file-names';
import { type InputFile, isPicture } from '../files';
import { openPicture, pictureDecoders } from '../images/picture';
import { InputError } from '../input-error';
import { AS_SET } from '../plan-settings';
import { folderOf, leftOutNotice } from '../selection';
import { textAt } from '../tables/cells';
import type { Found } from '../tables/found';
import { profileOf } from '../tables/profile';
import { typedTable } from '../tables/table';
import { type Opened, readClassFolders } from './class-folders';
import type { Inventory } from './inventory';
import { saysGuesses, saysLabels } from './joins';
import { matchPictures } from './keys';
import { guessLabel, isNamedAsLabel } from './label';
import type { Ledger } from './ledger';
import { leaveOutWhere } from './matching';

const folderNameOf = (path: string) => folderOf(path).slice(0, -1) || 'pictures';

/** They lie in folders for classes, or there is nothing else. */
export function standAlone(files: InputFile[]): boolean {
  const nearest = files.filter(({ isExtra }) => !isExtra);
  const pictures = nearest.filter(isPicture);
  return (
    pictures.length > 0 &&
    (pictures.length === nearest.length || new Set(pictures.map(({ name }) => folderOf(name))).size > 1)
  );
}

async function open(files: InputFile[], ledger: Ledger): Promise<Opened[]> {
  const decoders = await pictureDecoders();
  const all = files.map((file) => ({
    name: file.name,
    picture: openPicture(file, decoders, ledger.guesser),
  }));
  const opened = all.flatMap(({ name, picture }) =>
    picture ? { name, picture: { ...picture, path: ledger.nameOf(name) } } : [],
  );
  const unread = all.flatMap(({ name, picture }) => (picture ? [] : name));
  if (opened.length < unread.length) {
    throw new InputError(
      `Only PNG and JPEG images can be read, and ${listed(unread, 3)} ${unread.length > 1 ? 'are' : 'is'} neither.`,
    );
  }
  if (unread.length > 0) ledger.notices.push(leftOutNotice(unread, 'as neither PNG nor JPEG'));
  return opened;
}

/** The pictures in the table's own folder and of its own role, since their names may start again in the next. */
function picturesNear({ path }: Found, pictures: InputFile[], ledger: Ledger): string[][] {
  const all = pictures.map(({ name }) => name);
  const inFolder = all.filter((name) => name.startsWith(folderOf(path)));
  const role = roleIn(ledger.nameOf(path)) ?? 'train';
  return [all, inFolder, inFolder.filter((name) => roleIn(folderOf(ledger.nameOf(name))) === role)];
}

/** Undefined if the table does not name the pictures. Else whether it has labels that their folders do not tell. */
function labelsAcrossFolders(one: Found, pictures: InputFile[], ledger: Ledger): boolean | undefined {
  const { table } = one;
  for (const paths of table.pictures || saysGuesses(one) ? [] : picturesNear(one, pictures, ledger)) {
    const match = paths.length > 0 && matchPictures(paths, table);
    // Small numbers name pictures by accident, so they must do so in most rows.
    if (!match || (profileOf(table, match.key).type === 'numeric' && match.matched < table.lines.length / 2))
      continue;
    const others = table.columns.filter((column) => column !== match.key);
    const label = guessLabel(table, others).column;
    const folders = [...new Set(paths.map((path) => folderNameOf(path).replace(/.*\//, '')))];
    const areNoClasses =
      folders.length === 1 || folders.every((name) => isPlainName(name) && /\p{L}/u.test(name));
    if (!label || !(areNoClasses || isNamedAsLabel(label) || saysLabels(one) || others.length === 1))
      return false;
    const named = [...match.rowOf.entries()].filter(([, row]) => row >= 0);
    return groups(named, ([at]) => folderOf(paths[at])).some(
      ([, inFolder]) => new Set(inFolder.map(([, row]) => textAt(label, row))).size > 1,
    );
  }
}

/** The pictures as tables, and the tables that name them. Undefined if the pictures are not the data. */
export async function pictureSets(
  inventory: Inventory,
  tables: Found[],
  ledger: Ledger,
): Promise<Found[] | undefined> {
  const leaveOut = (some: InputFile[], reason: string) => {
    // As few names as cover them: the settings' own, or else their folders.
    const nameOf = ({ name }: InputFile) =>
      folderOf(name).length > ledger.root.length
        ? (ledger.settings.skip?.find((entry) => name.startsWith(`${ledger.root}${entry}/`)) ??
          ledger.nameOf(folderNameOf(name)))
        : ledger.nameOf(name);
    for (const [name, same] of groups(some, nameOf))
      ledger.enter(ledger.root + name, { role: 'left out', reason, rows: same.length });
  };
  const isSkipped = ({ name }: InputFile) => ledger.told(name) === 'left out';
  leaveOut(inventory.pictures.filter(isSkipped), AS_SET);
  const pictures = inventory.pictures.filter((file) => !isSkipped(file));
  if (pictures.length === 0) return undefined;

  const verdicts = new Map(tables.map((one) => [one, labelsAcrossFolders(one, pictures, ledger)]));
  const naming = tables.filter((one) => verdicts.get(one) !== undefined);
  const areLabelled = naming.some((one) => verdicts.get(one));
  const isAlone = standAlone(inventory.files.filter((file) => !isSkipped(file)));
  const isTableChosen = tables.some(
    ({ path }) => ledger.told(path) === 'train' && ledger.settings.train?.some((name) => path.endsWith(name)),
  );
  const areNamed =
    areLabelled &&
    (isAlone ||
      ledger.guesser.takes(
        'namedPictures',
        `train on the pictures that ${ledger.nameOf(naming[0].path)} names`,
      ));
  if (isTableChosen || !(isAlone || areNamed)) {
    leaveOut(pictures, isTableChosen ? 'the table is the data' : 'it is not part of the data');
    return undefined;
  }

  const opened = await open(pictures, ledger);
  const sets = areNamed
    ? groups(opened, ({ name }) => folderNameOf(name)).map(([path, some]) => ({
        path,
        table: {
          ...typedTable(path.replace(/.*\//, ''), 'pictures', some.length, []),
          pictures: some.map(({ picture }) => picture),
        },
      }))
    : readClassFolders(opened, ledger);
  for (const { path, table } of sets)
    ledger.enter(path, { role: 'train', reason: '', rows: table.lines.length });
  const joins = (one: Found) =>
    naming.includes(one) &&
    (areNamed || ledger.guesser.takes('joinedTables', `join ${ledger.nameOf(one.path)} to the pictures`));
  return [...sets, ...leaveOutWhere(tables, ledger, (one) => !joins(one) && 'it is not part of the data')];
}
