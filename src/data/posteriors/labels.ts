/** Which class each label means. The model's own top classes show whether a reading is right. */
import { greatest } from 'd3-array';
import { indices } from '../../math/arrays';
import { listed, percent } from '../../text/format';
import { wordsIn } from '../files';
import { InputError } from '../input-error';
import { categoriesOf, MISSING } from '../tables/categories';
import { spelledOut } from '../tables/cells';
import { wordsOf } from '../tables/ids';
import { canonicalName, isMissing, isNumber } from '../tables/numbers';
import type { Table, TableColumn } from '../tables/table';
import { firstCellWith, quoted } from '../tables/wording';

export interface Reading {
  /** The class of each row. */
  labels: Uint16Array;
  /** The share of rows whose label is their top class. */
  agreement: number;
  /** The label that stands for each class. */
  spellings: string[];
  notice?: string;
}

/** A model fits its own training labels far better than this, unless they are misread. */
const GOOD_AGREEMENT = 0.5;

/** "p_cat" and "p_dog" are the classes "cat" and "dog". */
function withoutAffixes(names: string[]): string[] {
  const prefix = /^(.*[_\s:.(=]|\D*(?=\d+$))/.exec(names[0])?.[0] ?? '';
  const shared = indices(prefix.length + 1).findLast((length) =>
    names.every((name) => name.startsWith(prefix.slice(0, length))),
  );
  const suffix = /[_\s.]\w+$|\)$/.exec(names[0].slice(shared))?.[0] ?? '';
  const cut = names.every((name) => name.endsWith(suffix)) ? suffix.length : 0;
  return names.map((name) => canonicalName(name.slice(shared, name.length - cut)));
}

function lookUp(labels: string[], names: string[]): number[] {
  const indexOf = new Map(names.map((name, index) => [name, index]));
  const anyCase = new Map(names.map((name, index) => [name.toLowerCase(), index]));
  const loosely = (label: string) =>
    anyCase.size === names.length ? anyCase.get(label.toLowerCase()) : undefined;
  return labels.map((label) => indexOf.get(label) ?? loosely(label) ?? MISSING);
}

/** Every way in which the whole column names classes, the plainest first. `names` are empty for columns that have none. */
export function readingsOf(table: Table, column: TableColumn, names: string[], top: Uint16Array): Reading[] {
  const { values, codes } = spelledOut(column);
  const labels = values.map(canonicalName);
  const counted = (from: number) => names.map((_, at) => String(from + at));
  const own = names.map(canonicalName);
  const byName = lookUp(labels, own);
  const byIndex = lookUp(labels, counted(0));
  const isUnrelated = [byName, lookUp(labels, withoutAffixes(names))].every((found) =>
    found.every((index) => index === MISSING),
  );
  const sorted = column.declared?.categories ?? categoriesOf(table, column).names;
  const stems = column.declared?.categories && withoutAffixes(sorted);
  const ways = [
    { spellings: own },
    { spellings: counted(0) },
    { spellings: withoutAffixes(names) },
    {
      spellings: own,
      found: byName.map((index, code) =>
        index === MISSING && !names.some(isNumber) ? byIndex[code] : index,
      ),
    },
    {
      spellings: counted(1),
      notice: `The labels count from 1, so label 1 was read as the first class${names[0] && `, ${quoted(names[0])}`}.`,
    },
    // Columns y_cat and y_dog that were read as one label, beside outputs p_cat and p_dog.
    ...(stems
      ? [
          {
            spellings: withoutAffixes(names),
            found: lookUp(
              labels.map((label) => stems[sorted.indexOf(label)] ?? label),
              withoutAffixes(names),
            ),
          },
        ]
      : []),
    // scikit-learn orders its columns so.
    ...(isUnrelated && sorted.length === names.length
      ? [
          {
            spellings: sorted,
            notice: column.declared?.categories
              ? undefined
              : `The columns were taken to follow the labels' order: ${listed(sorted.map(quoted))}.`,
          },
        ]
      : []),
  ];
  return ways.flatMap(({ spellings, notice, found = lookUp(labels, spellings) }) => {
    if (
      found.includes(MISSING) ||
      (labels.some(isMissing) && !labels.filter(isMissing).every((label) => label && own.includes(label)))
    )
      return [];
    const read = new Uint16Array(codes.length).map((_, row) => found[codes[row]]);
    const agreement = read.filter((label, row) => label === top[row]).length / read.length;
    return { labels: read, agreement, spellings, notice };
  });
}

/** The plainest reading, unless the model clearly speaks for another. */
export function bestReading(readings: Reading[]): Reading | undefined {
  const [plainest] = readings;
  const best = greatest(readings, ({ agreement }) => agreement);
  return best && best.agreement > GOOD_AGREEMENT && best.agreement > 2 * plainest.agreement ? best : plainest;
}

export function labelFault(table: Table, given: TableColumn, names: string[]): InputError {
  const column = { ...given, ...spelledOut(given) };
  const labels = column.values.map(canonicalName);
  const byName = lookUp(labels, names.map(canonicalName));
  const byIndex = lookUp(labels, indices(names.length).map(String));
  const unknown = labels.findIndex(
    (label, code) => !label || (byName[code] === MISSING && byIndex[code] === MISSING),
  );
  const code = unknown >= 0 ? unknown : Math.max(byName.indexOf(MISSING), 0);
  const label = column.values[code];
  const index = `an index from 0 to ${names.length - 1}`;
  const cause = isMissing(label)
    ? 'the label is missing'
    : unknown < 0
      ? `${quoted(label)} is an index, but other labels are the columns' names`
      : `${quoted(label)} is ${names[0] ? `neither a class (${listed(names.map(quoted))}) nor` : 'not'} ${index}`;
  return new InputError(`${firstCellWith(table, column, code)}: ${cause}.`);
}

/** Gives each label the class that it most often goes with, the commonest pairs first, and no class twice. */
function likeliestOrder(labels: Uint16Array, top: Uint16Array, classes: number) {
  const tally = new Map<number, number>();
  for (const [row, label] of labels.entries())
    tally.set(label * classes + top[row], (tally.get(label * classes + top[row]) ?? 0) + 1);
  const classOf = new Map<number, number>();
  const taken = new Set<number>();
  let fitting = 0;
  for (const [pair, rows] of [...tally].sort((a, b) => b[1] - a[1])) {
    const [label, likeliest] = [Math.floor(pair / classes), pair % classes];
    if (classOf.has(label) || taken.has(likeliest)) continue;
    classOf.set(label, likeliest);
    taken.add(likeliest);
    fitting += rows;
  }
  const moves = [...classOf].filter(([label, other]) => label !== other).sort((a, b) => a[0] - b[0]);
  return { moves, fit: fitting / labels.length };
}

/** Says when the labels hardly agree with the top classes, and what would fit. */
export function disagreementNotice(
  { labels, agreement }: Reading,
  top: Uint16Array,
  classes: string[],
): string | undefined {
  const { moves, fit } = likeliestOrder(labels, top, classes.length);
  const isReordering = fit > Math.max(agreement + 0.25, GOOD_AGREEMENT);
  if (labels.length < 10 || (!isReordering && agreement >= Math.min(0.25, 1.5 / classes.length)))
    return undefined;
  const finding = `The label is the top class in only ${percent(100 * agreement)} of rows.`;
  if (!isReordering)
    return `${finding} Check that the labels and the outputs list the same samples in the same order.`;
  const readings = moves.map(([label, other]) => `${quoted(classes[label])} as ${quoted(classes[other])}`);
  return `${finding} The columns may be in another order than the labels: reading ${listed(readings, 5)} would fit ${percent(100 * fit)}.`;
}

/** Which of two classes a lone score's name says that it is the chance of: `p_fault`, or `not_fault` for the other. */
export function classNamedBy(score: TableColumn, spellings: string[]): number | undefined {
  const name = ` ${wordsOf(score).replace(/(\p{L})(\d)/gu, '$1 $2')} `;
  const words = spellings.map(wordsIn);
  if (words[0] === words[1]) return undefined;
  const named = greatest(
    indices(2).filter((at) => words[at] && name.includes(` ${words[at]} `)),
    (at) => words[at].length,
  );
  if (named === undefined) return undefined;
  return / (not?|non) /.test(name.replace(` ${words[named]} `, ' ')) ? 1 - named : named;
}
