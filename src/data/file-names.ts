/** What the names of several files say: which are for testing, and which site each comes from. */
import { listed } from '../text/format';
import { withoutEnding, wordsIn } from './files';
import type { Guesser } from './guesses';
import type { FileRole } from './plan';
import type { PlanSettings } from './plan-settings';

/** `spare` is a validation set beside a test set. */
export type Role = 'train' | 'test' | 'spare';

const ROLE_WORDS: [Role, RegExp][] = [
  ['train', /^\d*(train(ing)?(set|data)?|trn|tra)\d*$/],
  ['test', /^\d*(test(ing)?(set|data)?|tst|tes|holdout|heldout)\d*$/],
  ['spare', /^\d*(val|valid|validation|dev|eval)\d*$/],
];
/** One table cut into pieces, as Spark, Arrow, Hugging Face and LEAF write them. */
const PIECE = /^(part|chunk|shard|batch)\b|\b\d+ of \d+|^all data \d/;
/** Words that say nothing of where data comes from. */
const PLAIN_WORD =
  /^(\d+|v\d+|of|x|y|my|all|full|final|new|raw|clean(ed)?|(data)?sets?|data|split|file|table|rows|samples?|records|cases|cohort|patients|subjects|features|labels?|targets?|images?|imgs?|pictures|external|internal|global|shared|common|public|private|held|out|part\d*|batch\d*)$/;

export function roleOfWord(word: string): Role | undefined {
  return ROLE_WORDS.find(([, pattern]) => pattern.test(word))?.[0];
}

/** The last telling word counts, so that blood_test_train.csv is for training. */
export function roleIn(name: string): Role | undefined {
  return wordsIn(name).split(' ').map(roleOfWord).findLast(Boolean);
}

export const isPlainName = (name: string) =>
  wordsIn(name)
    .split(' ')
    .every((word) => PLAIN_WORD.test(word) || roleOfWord(word));

/** Lists of parts, less the parts that all begin with. */
export function withoutCommonStart(lists: string[][], keep = 0): string[][] {
  let shared = 0;
  while (
    lists.length > 0 &&
    lists.every((list) => shared < list.length - keep && list[shared] === lists[0][shared])
  )
    shared++;
  return lists.map((list) => list.slice(shared));
}

/** Whether a path is the named file, or lies in the named folder or archive. */
export function isWithin(path: string, name: string): boolean {
  return `/${path}/`.includes(`/${name.replace(/\.gz$/i, '').replace(/^\.\/|\/$/g, '')}/`);
}

/** The role that the settings give a path. The entry that names it most exactly counts. */
export function toldRole(path: string, { skip, test, labels, train }: PlanSettings): FileRole | undefined {
  const lists = [
    ['left out', skip],
    ['test', test],
    ['labels', labels],
    ['train', train],
  ] as const;
  let best: { role: FileRole; fit: number } | undefined;
  for (const [role, names = []] of lists) {
    for (const name of names) {
      if (!isWithin(path, name)) continue;
      const fit = 1000 * (path.lastIndexOf(name) + name.length) + name.length;
      if (!best || fit > best.fit) best = { role, fit };
    }
  }
  return best?.role;
}

/** Testing needs something left to train on, and a validation set stands in for a missing test set. */
export function settleRoles(told: (Role | undefined)[]): Role[] {
  const roles = told.map((role) => role ?? 'train');
  if (!roles.includes('train')) {
    const isMixed = roles.includes('test') && roles.includes('spare');
    return roles.map((role) => (isMixed && role === 'test' ? role : 'train'));
  }
  return roles.includes('test') ? roles : roles.map((role) => (role === 'spare' ? 'test' : role));
}

/**
 * Of these names of files and folders, those in which a role's word is just part of a longer name, as in
 * Val d'Or. It does say a role where the other words are plain, or are another's too, or another says "train".
 */
export function properNames(parts: Iterable<string>): Set<string> {
  const all = [...new Set(parts)].map((part) => ({ part, words: wordsIn(withoutEnding(part)).split(' ') }));
  const saysTrain = all.filter(({ part }) => roleIn(part) === 'train');
  const isProper = ({ part, words }: (typeof all)[0]) => {
    if (!words.some(roleOfWord) || roleIn(part.slice(withoutEnding(part).length))) return false;
    const own = words.filter((word) => !roleOfWord(word) && !PLAIN_WORD.test(word));
    const isShared = all.some(
      (other) => other.part !== part && own.every((word) => other.words.includes(word)),
    );
    const role = roleIn(part);
    const isPaired =
      role === 'train' ? all.some((other) => roleIn(other.part) === 'test') : saysTrain.length > 0;
    const endsInRole = role !== 'spare' && !!roleOfWord(words[words.length - 1]);
    return own.length > 0 && !isShared && !endsInRole && !(isPaired && role !== 'spare');
  };
  return new Set(all.filter(isProper).map(({ part }) => part));
}

/**
 * The older reading stands where it used the file, and is corrected where it dropped it.
 * @param said What each name says. `wholly` is the same without the proper names.
 */
export function settleNames(
  said: (Role | undefined)[],
  wholly: (Role | undefined)[],
  names: string[],
  guesser: Guesser,
) {
  const [older, newer] = [said, wholly].map(settleRoles);
  const mended = older.map((role, at) => (role === 'spare' ? newer[at] : role));
  const changed = [...new Set(names.filter((_, at) => mended[at] !== newer[at]))];
  return changed.length === 0 || guesser.takes('wholeRoleNames', `give ${listed(changed, 3)} another role`)
    ? newer
    : mended;
}

export function rolesByName(paths: string[], guesser: Guesser): Role[] {
  const own = withoutCommonStart(paths.map((path) => path.split('/')));
  const proper = properNames(own.flat());
  const names = own.map((parts) => parts.join('/'));
  const wholly = own.map((parts) => roleIn(parts.filter((part) => !proper.has(part)).join('/')));
  return settleNames(names.map(roleIn), wholly, names, guesser);
}

function siteIn(part: string): string {
  const stem = withoutEnding(part);
  const words = stem
    .split(/(?=[\s_.-])/)
    .filter((word) => !roleOfWord(word.replace(/^[\s_.-]/, '').toLowerCase()));
  return PIECE.test(wordsIn(stem)) ? '' : words.join('').replace(/^[\s_.-]+/, '');
}

/** Pieces of one table share a name, which is empty if there is only one table. */
function differingParts(parts: string[][], paths: string[]): string[] {
  const isShared = (part: string) => parts.every((other) => other.includes(part));
  const sites = parts.map((own) => own.filter((part) => !isShared(part)).join('/'));
  return sites.some(Boolean) ? sites.map((site, at) => site || withoutEnding(paths[at])) : sites;
}

const countOf = (names: string[]) => new Set(names).size;

/** A folder is a site if it holds one file, or files named as those of another folder are. Else each file is. */
function byFolder(paths: string[], proper: Set<string>): string[] {
  const nameOf = (part: string) =>
    proper.has(part)
      ? withoutEnding(part)
      : siteIn(part.replace(/^[^=]+=/, '')).replace(/(^|[\s_.-])(part|images?|imgs?)[\s_.-]?\d+$/i, '');
  const split = paths.map((path) => path.split('/'));
  const stems = split.map((parts) => nameOf(parts[parts.length - 1]));
  const folders = withoutCommonStart(split.map((parts) => parts.slice(0, -1).map(nameOf).filter(Boolean)));
  const joined = folders.map((parts) => parts.join('/'));
  const areSites = countOf(joined) > 1 && (countOf(joined) === paths.length || countOf(stems) < paths.length);
  const parts = folders.map((own, at) =>
    areSites && own.length > 0 ? own : [...own, stems[at]].filter(Boolean),
  );
  // Years and folders such as "raw" only divide a site, unless nothing else tells the sites apart.
  const telling = parts.map((own) => own.filter((part, at) => at === 0 || !areSites || !isPlainName(part)));
  const sites = differingParts(countOf(telling.map(String)) > 1 ? telling : parts, stems);
  const short = sites.map((site) => site.replace(/.*\//, ''));
  return countOf(short) === countOf(sites) ? short : sites;
}

/** The site of each file; empty if all are pieces of one table. The first `training` of them are for training. */
export function sitesOf(paths: string[], training: number, guesser: Guesser): string[] {
  const trained = paths.slice(0, training);
  const older = differingParts(
    trained.map((path) => path.split('/').map(siteIn).filter(Boolean)),
    trained,
  );
  const newer = byFolder(trained, properNames(paths.flatMap((path) => path.split('/'))));
  const regroups = older.some((site, at) => older.indexOf(site) !== newer.indexOf(newer[at]));
  const isNewer = regroups
    ? guesser.takes('siteFolders', 'take each folder for one client')
    : guesser.knows('siteFolders');
  const sites = isNewer ? newer : older;
  // A test file is a site's own if its path names that site.
  const wordsAround = (name: string) => ` ${wordsIn(name)} `;
  const longestFirst = [...new Set(sites)].filter(Boolean).sort((a, b) => b.length - a.length);
  const own = withoutCommonStart(paths.map((path) => path.split('/'))).map((parts) => parts.join('/'));
  const tested = own
    .slice(training)
    .map((path) => longestFirst.find((site) => wordsAround(path).includes(wordsAround(site))) ?? '');
  return [...sites, ...tested];
}
