/** What the names of several files say: which are for testing, and which site each comes from. */
import { withoutEnding, wordsIn } from './files';

/** `spare` is a validation set beside a test set. */
export type Role = 'train' | 'test' | 'spare';

/** In `data.test`, it says that no file is for testing. */
export const NO_TEST_FILE = 'none';

const ROLE_WORDS: [Role, RegExp][] = [
  ['train', /^\d*(train(ing)?(set|data)?|trn|tra)\d*$/],
  ['test', /^\d*(test(ing)?(set|data)?|tst|tes|holdout|heldout)\d*$/],
  ['spare', /^\d*(val|valid|validation|dev|eval)\d*$/],
];
/** One table cut into pieces, as Spark, Arrow, Hugging Face and LEAF write them. */
const PIECE = /^(part|chunk|shard|batch)\b|\b\d+ of \d+|^all data \d/;

export function roleOfWord(word: string): Role | undefined {
  return ROLE_WORDS.find(([, pattern]) => pattern.test(word))?.[0];
}

/** The last telling word counts, so that blood_test_train.csv is for training. */
export function roleIn(name: string): Role | undefined {
  return wordsIn(name).split(' ').map(roleOfWord).findLast(Boolean);
}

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
  return `/${path}/`.includes(`/${name.replace(/\.gz$/i, '')}/`);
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

/** @param chosen The files that the user named for testing. With none, the names decide. */
export function rolesOf(paths: string[], chosen: readonly string[] = []): Role[] {
  if (chosen.length > 0)
    return paths.map((path) => (chosen.some((name) => isWithin(path, name)) ? 'test' : 'train'));
  const own = withoutCommonStart(paths.map((path) => path.split('/')));
  return settleRoles(own.map((parts) => roleIn(parts.join('/'))));
}

function siteIn(part: string): string {
  const stem = withoutEnding(part);
  const words = stem
    .split(/(?=[\s_.-])/)
    .filter((word) => !roleOfWord(word.replace(/^[\s_.-]/, '').toLowerCase()));
  return PIECE.test(wordsIn(stem)) ? '' : words.join('').replace(/^[\s_.-]+/, '');
}

/** For each training file, the parts of its path in which it differs from the others. Pieces of one table share a name. */
export function sitesOf(paths: string[]): string[] {
  const parts = paths.map((path) => path.split('/').map(siteIn).filter(Boolean));
  const isShared = (part: string) => parts.every((other) => other.includes(part));
  const sites = parts.map((own) => own.filter((part) => !isShared(part)).join('/'));
  return sites.some(Boolean) ? sites.map((site, at) => site || withoutEnding(paths[at])) : sites;
}
