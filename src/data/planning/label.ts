/** Which column is the label. Each gets points for its name, its place and its values, and the most points win. */
import { LIMITS } from '../limits';
import { flagsOf, isFlag } from '../tables/flags';
import { reasonToLeaveOut, wordsOf } from '../tables/ids';
import { isMissing } from '../tables/numbers';
import { profileOf } from '../tables/profile';
import type { Table, TableColumn } from '../tables/table';

export interface LabelGuess {
  column?: TableColumn;
  /** The file says so, and there is nothing to tell the user. */
  sure: boolean;
  /** The others that it could as well be. */
  rivals: TableColumn[];
}

const SAYS_LABEL = /^(class|label|target)(es|s)?$/;
/** Only words that mean a label, a kind or an outcome in any field. */
const NAME_POINTS: [RegExp, number][] = [
  [SAYS_LABEL, 4],
  [/^((class|target|true) (label|name|class|variable)|outcome|y|y true|truth|ground truth)$/, 4],
  [
    /^(kind|category|species|variety|diagnosis|result|response|decision|verdict)$|(^| )(label|target)( |$)/,
    1.75,
  ],
  [/ (class|outcome|result)$/, 1],
];
/** From version 3 on, these outweigh any place. */
const NEW_NAMES = /^(dx|diag|diagnosis|diagnosis (code|group)|ground ?truth|gt)$/;
/** These may be an outcome or a feature, so they are worth a question. */
const DOUBTFUL_NAME = /(^| )(dx|group|status|state|condition|disease|grade|stage|type)$/;
const MOST_RIVALS = 3;
/** "Purchased" and "is_late" report an event. */
const EVENT_NAME = /^(\p{L}+ed|(is|has) \p{L}+)$/u;
const PLACE_POINTS = { last: 3, nextBest: 1.75, second: 1 };
const FEWEST_POINTS = 0.5;
const CLOSE = 0.8;
const FEW = 10;
const MOST_CAUSES = 12;
const WIDE = 100;

function couldBeLabel(table: Table, column: TableColumn): boolean {
  const { type, distinct, present, wholeNumbers, low, high } = profileOf(table, column);
  if (type === 'date' || distinct < 2 || distinct > Math.min(LIMITS.classes, Math.max(present / 2, 2)))
    return false;
  const years = low >= 1900 && high <= 2100;
  return type === 'category' || (wholeNumbers && !years);
}

/** Outcomes are seldom split half and half, as sexes and coin tosses are. */
function isUneven(table: Table, column: TableColumn): boolean {
  const { counts, present } = profileOf(table, column);
  return Math.max(...counts) > 0.6 * present;
}

/** Classes are words, yes and no, or codes counted from 0 or 1. Scores, counts and pixels are none of these. */
function valuePoints(table: Table, column: TableColumn, flags: number): number {
  const { type, distinct, present, counts, low, high } = profileOf(table, column);
  const singles = counts.filter((count, code) => count === 1 && !isMissing(column.values[code])).length;
  const thin = present >= 20 && singles >= distinct / 2 ? -1.5 : 0;
  if (isFlag(table, column)) return thin + (flags === 1 ? 1.5 : 1) + (isUneven(table, column) ? 0.25 : 0);
  if (type === 'category')
    return thin + (distinct === 2 ? (isUneven(table, column) ? 1.25 : 0.75) : distinct <= 30 ? 1 : 0.25);
  const areCodes = low >= 0 && low <= 1 && high - low + 1 === distinct;
  if (distinct > FEW) return thin + (distinct > 30 ? -2.25 : -1);
  return thin + (areCodes ? 0.75 : low >= 10 || high - low > 3 * distinct ? -1 : 0);
}

/** A flag followed by flags that only say why it is set, as a failure is by its causes. */
function summarisesRest([summary, ...details]: TableColumn[]): boolean {
  const own = flagsOf(summary);
  const any = details.map(flagsOf).reduce((a, b) => a.map((set, row) => set | b[row]));
  const count = (rows: Uint8Array) => rows.reduce((total, set) => total + set, 0);
  const both = count(own.map((set, row) => set & any[row]));
  if (both === 0 || both < 0.8 * count(any) || count(own) > own.length / 2) return false;
  return details.length > 1 ? both >= 0.6 * count(own) : both < 0.05 * count(own);
}

/** Labels stand at an end of the table, or before what was appended to them. */
function placePoints(table: Table, columns: TableColumn[]): Map<TableColumn, number> {
  const [first, second] = columns;
  const [beforeLast, last] = [columns.at(-2), columns[columns.length - 1]];
  const points = new Map([[first, PLACE_POINTS.nextBest]]);
  if (second && profileOf(table, first).distinct > FEW && isFlag(table, second))
    points.set(second, PLACE_POINTS.second);
  const endsInNumber = profileOf(table, last).type === 'numeric' && !isFlag(table, last);
  if (
    beforeLast &&
    endsInNumber &&
    (isFlag(table, beforeLast) || profileOf(table, beforeLast).type === 'category')
  )
    points.set(beforeLast, PLACE_POINTS.nextBest - (isFlag(table, beforeLast) ? 0.5 : 0));

  // Away from the end, a flag that sums up all the others still stands out.
  const flags = columns.filter((column) => isFlag(table, column));
  for (const flag of flags.length > 2 && flags.length <= MOST_CAUSES ? flags : [])
    if (summarisesRest([flag, ...flags.filter((other) => other !== flag)]))
      points.set(flag, PLACE_POINTS.nextBest);

  const run = columns
    .slice(1 + columns.findLastIndex((column) => !isFlag(table, column)))
    .slice(-MOST_CAUSES);
  const summary = run.slice(0, -1).find((_, at) => summarisesRest(run.slice(at)));
  return points.set(summary ?? last, PLACE_POINTS.last);
}

/** "cause_b" after "cause_a", or "pixel9" after "pixel8". */
function isInSeries(table: Table, column: TableColumn): boolean {
  const stemOf = (other?: TableColumn) =>
    other && (isFlag(table, other) ? /^(.+?) ?(\d+| \S+)$/ : /^(.+?) ?\d+$/).exec(wordsOf(other))?.[1];
  const at = table.columns.indexOf(column);
  const stem = stemOf(column);
  const isAlike = (other?: TableColumn) => stemOf(other) === stem && !/^(is|has)$/.test(stem ?? '');
  return !!stem && (isAlike(table.columns[at - 1]) || isAlike(table.columns[at + 1]));
}

export const isNamedAsLabel = (column: TableColumn) =>
  NEW_NAMES.test(wordsOf(column)) ||
  NAME_POINTS.some(([pattern, points]) => points > 1 && pattern.test(wordsOf(column)));

function namePoints(table: Table, column: TableColumn, hasNewNames = false): number {
  const words = wordsOf(column);
  if (hasNewNames && NEW_NAMES.test(words)) return 3.75;
  if (words === 'y' && table.columns.some((other) => wordsOf(other) === 'x')) return 0;
  const named = NAME_POINTS.find(([pattern]) => pattern.test(words))?.[1];
  if (named) return named;
  if (EVENT_NAME.test(words) && isFlag(table, column)) return words.includes(' ') ? 0.5 : 1.25;
  return isInSeries(table, column) ? -1.5 : 0;
}

/** A test file may keep its labels back, but no training file can. */
function gapPoints(table: Table, column: TableColumn): number {
  const absent = column.absentFrom ?? [];
  if (absent.length > 0) return absent.every(({ isTest }) => isTest) ? 4 : -0.5;
  return profileOf(table, column).present < table.lines.length ? -1.5 : 0;
}

export function guessLabel(table: Table, candidates: TableColumn[], hasNewNames = true): LabelGuess {
  const output = candidates.findLast(({ declared }) => declared?.role === 'output');
  if (output) return { column: output, sure: true, rivals: [] };

  const isUsable = (column: TableColumn) => !reasonToLeaveOut(table, column);
  // In a wide table, columns that never change are an image's border, and still take up their places.
  const isBorder = (column: TableColumn) =>
    candidates.length > WIDE && profileOf(table, column).distinct === 1;
  const inOrder = candidates.filter((column) => isUsable(column) || isBorder(column));
  const plausible = candidates.filter(
    (column) => couldBeLabel(table, column) && (isUsable(column) || namePoints(table, column) > 1),
  );
  const flags = plausible.filter((column) => isFlag(table, column)).length;
  const places = inOrder.length > 0 ? placePoints(table, inOrder) : undefined;
  // Where the last column is no set of classes, a rare flag that stands out may be the label anywhere.
  const isOpen = inOrder
    .slice(-1)
    .some((last) => !plausible.includes(last) || profileOf(table, last).distinct > 100);
  const standsOut = (column: TableColumn) =>
    isOpen &&
    isFlag(table, column) &&
    isUneven(table, column) &&
    (flags === 1 || EVENT_NAME.test(wordsOf(column)));
  const pointsOf = (column: TableColumn) =>
    namePoints(table, column, hasNewNames) +
    (places?.get(column) ?? (standsOut(column) ? 0.75 : 0)) +
    valuePoints(table, column, flags) +
    gapPoints(table, column);
  // On a tie the later column wins.
  const ranked = plausible
    .map((column) => ({ column, points: pointsOf(column) }))
    .filter(({ column, points }) => points >= FEWEST_POINTS && (places?.has(column) || points > 0.75))
    .reverse()
    .sort((a, b) => b.points - a.points);

  // A column that says it is the label is taken even if it cannot be one, so that the user hears why not.
  const saying = candidates.filter((column) => SAYS_LABEL.test(wordsOf(column)));
  const best =
    ranked.find(({ column }) => saying.includes(column)) ?? (saying.length > 0 ? undefined : ranked[0]);
  if (!best) return { column: saying.at(-1), sure: saying.length === 1, rivals: [] };
  const close = ranked.filter(({ points }) => points > best.points - CLOSE).map(({ column }) => column);
  // A guess by place alone is open to any column with a telling name, and to any other column of words.
  const isByPlace = namePoints(table, best.column, hasNewNames) <= 0;
  const isWords = (column: TableColumn) => profileOf(table, column).type === 'category';
  const telling = plausible.filter(
    (column) => namePoints(table, column) > 0 || DOUBTFUL_NAME.test(wordsOf(column)),
  );
  const wordy = isWords(best.column) ? plausible.filter(isWords) : [];
  const others = new Set([
    ...close,
    ...(isByPlace ? [...telling, ...(wordy.length <= MOST_RIVALS + 1 ? wordy : [])] : []),
  ]);
  const rivals = [...others].filter((column) => column !== best.column).slice(0, MOST_RIVALS);
  return { column: best.column, sure: saying.length === 1 && rivals.length === 0, rivals };
}
