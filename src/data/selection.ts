/** Which files of a folder or an archive are the data. Goes by names and sizes, so that the rest is never read. */
import { sum } from 'd3-array';
import { listed, plural } from '../text/format';
import {
  hasImageSetName,
  hasNotesName,
  hasPictureName,
  hasTableName,
  isClutter,
  withoutEnding,
} from './files';
import { InputError } from './input-error';
import { checkCount, checkSize, LIMITS } from './limits';

export interface Entry {
  name: string;
  size: number;
  notice?: string;
  /** As in `InputFile`. */
  isExtra?: boolean;
}

/** How many folders below the chosen one are searched. */
export const DEEPEST = 20;
/** A smaller .txt file is more likely a note than a table. */
const LONGEST_NOTE = 10_000;
/** So that the figures of a report do not pass for classes. */
const FEWEST_IN_CLASS = 3;
/** Fewer beside a table are its figures, whatever it says. */
const FEWEST_NAMED = 4;

export const depthOf = (path: string) => path.split('/').length - 1;
export const folderOf = (path: string) => path.slice(0, path.lastIndexOf('/') + 1);

const ending = (pattern: RegExp) => (entry: Entry) => pattern.test(entry.name);
const isText = ending(/\.txt(\.gz)?$/i);
const isArray = ending(/\.np[yz]$/i);
const isArchive = (entry: Entry) => /\.(zip|tar|tgz|gz)$/i.test(entry.name) && !hasTableName(entry.name);
const isJson = ending(/\.json$/i);
const isTable = ({ name }: Entry) => hasTableName(name);
const isLikelyTable = (entry: Entry) => isTable(entry) && !(isText(entry) && entry.size < LONGEST_NOTE);

/** The entries nearest the top that pass `marks`, with those beside them that pass `joins`. */
function nearest<One extends Entry>(entries: One[], marks: (entry: Entry) => boolean, joins = marks): One[] {
  const top = entries.reduce(
    (least, one) => (marks(one) ? Math.min(least, depthOf(one.name)) : least),
    Infinity,
  );
  return entries.filter((entry) => depthOf(entry.name) === top && (marks(entry) || joins(entry)));
}

function fillClassFolders(pictures: Entry[]): boolean {
  const counts = new Map<string, number>();
  for (const { name } of pictures) counts.set(folderOf(name), (counts.get(folderOf(name)) ?? 0) + 1);
  return [...counts.values()].filter((count) => count >= FEWEST_IN_CLASS).length > 1;
}

/** The likeliest kind of data, as near the top as it lies. The first reading took no more. */
function nearestData<One extends Entry>(entries: One[]): One[] {
  const pictures = entries.filter(({ name }) => hasPictureName(name));
  const searches = [
    () => nearest(entries, ({ name }) => hasImageSetName(name)),
    () => (fillClassFolders(pictures) ? pictures : []),
    () => nearest(entries, isLikelyTable, isTable),
    () => nearest(entries, isArray, isTable),
    () => nearest(entries, ending(/\.(zip|tar|tgz|gz)$/i)),
    () => (pictures.length > 1 ? pictures : []),
    () => nearest(entries, isJson),
    () => nearest(entries, isTable),
  ];
  for (const search of searches) {
    const found = search();
    if (found.length > 0) return found;
  }
  return [];
}

/** A file's depth says nothing, so whatever else could be data is read too, as far as the limits allow. */
function extrasBeside<One extends Entry>(data: One[], entries: One[]): One[] {
  if (data.some(({ name }) => hasImageSetName(name))) return [];
  const taken = new Set(data);
  const others = entries.filter((entry) => !taken.has(entry));
  const pictures = others.filter(({ name }) => hasPictureName(name));
  const isUnpacked = ({ name }: Entry) =>
    entries.some((other) => other.name.startsWith(`${withoutEnding(name)}/`));
  const kinds = [
    others.filter((entry) => isTable(entry) || isArray(entry) || (isJson(entry) && data.some(isJson))),
    pictures.length >= FEWEST_NAMED ? pictures : [],
    others.filter((entry) => isArchive(entry) && !isUnpacked(entry)),
  ];
  let extras: One[] = [];
  for (const kind of kinds) {
    const all = data.concat(extras, kind);
    const tables = all.filter(({ name }) => !hasPictureName(name));
    if (sum(all, ({ size }) => size) <= LIMITS.fileBytes && tables.length <= LIMITS.tables)
      extras = extras.concat(kind);
  }
  return extras;
}

function dataAmong<One extends Entry>(entries: One[]): One[] {
  const data = nearestData(entries);
  return [...data, ...extrasBeside(data, entries).map((entry) => ({ ...entry, isExtra: true }))];
}

export function leftOutNotice(names: string[], why = 'as not part of the data'): string {
  return `Left out ${plural(names.length, 'file')} ${why}: ${listed(names, 5)}.`;
}

/** The first of the chosen tells of the others. */
function choose<One extends Entry>(entries: One[], chosen: One[]): One[] {
  const taken = new Set(chosen.map(({ name }) => name));
  const others = entries.filter(({ name }) => !taken.has(name)).map(({ name }) => name);
  if (others.length === 0 || chosen.length === 0) return chosen;
  const notice = [chosen[0].notice, leftOutNotice(others)].filter(Boolean).join(' ');
  return chosen.with(0, { ...chosen[0], notice });
}

/** Not a collator, whose order may differ between runtimes. */
export const byName = (a: { name: string }, b: { name: string }) =>
  Number(a.name > b.name) - Number(a.name < b.name);

const tidied = <One extends Entry>(entries: One[]) =>
  entries.filter(({ name }) => !isClutter(name)).sort(byName);

export function selectInFolder<One extends Entry>(folder: string, all: One[]): One[] {
  const entries = tidied(all);
  const data = dataAmong(entries);
  if (data.length > 0) return choose(entries, data);
  throw new InputError(
    `Found no table, images or arrays in ${folder}, nor up to ${DEEPEST} folders below it.`,
  );
}

/** Where no name tells, the content will. */
export function selectInArchive<One extends Entry>(all: One[]): One[] {
  const entries = tidied(all);
  const data = dataAmong(entries);
  return choose(entries, data.length > 0 ? data : entries.filter(({ name }) => !hasNotesName(name)));
}

/** A file that the user picks may have any name, and is data unless it is plainly a note on the others. */
export function selectPicked<One extends Entry>(entries: One[]): One[] {
  const hasImageSet = entries.some(({ name }) => hasImageSetName(name) && /[.\-_]/.test(name));
  const data = entries.filter(
    ({ name }) => !hasNotesName(name) && !isClutter(name) && !(hasImageSet && hasTableName(name)),
  );
  return data.length > 0 ? choose(entries, data) : entries;
}

/** Before any of them is read. */
export function checkSelection(entries: Entry[]): void {
  const subject = entries.length === 1 ? entries[0].name : 'The selection';
  const size = entries.reduce((total, entry) => total + entry.size, 0);
  checkCount(subject, entries.length, LIMITS.files, 'files');
  checkSize(subject, size, LIMITS.fileBytes);
  if (entries.length === 1 && isTable(entries[0])) checkSize(subject, size, LIMITS.tableBytes);
}
