/** What two arms did on the same test rows, and how much can be concluded from it. */
import { countLabels, mean, sum } from '../../math/arrays';
import { type Discordance, type Estimate, pairedGain } from '../../math/intervals';
import type { Interval } from '../../text/format';
import { type Accuracy, isRight } from './metrics';

interface Calls {
  rows: number;
  /** The class's rows that the arm got right. */
  hits: number;
  /** Rows of other classes that it took for this one. */
  falseAlarms: number;
}

/** One class under the baseline (`before`) and under the branch (`after`). */
export interface ClassPair extends Discordance {
  before: Calls;
  after: Calls;
}

/** Of one class or several, in percent. */
export interface Performance extends Calls {
  /** The mean over the classes: what the page calls accuracy. */
  recall: number;
  /** Of all rows taken for any of the classes; null if there are none. */
  precision: number | null;
  /** The mean over the classes. */
  f1: number;
}

/** The interval of the last two holds zero. */
export type Verdict = 'gain' | 'loss' | 'unclear' | 'too-few';

export interface Outcome {
  testRows: number;
  /** Of the smallest class that has any. It has most say in the interval's width. */
  fewestRows: number;
  before: Performance;
  after: Performance;
  /** In recall. */
  gain: Estimate;
  verdict: Verdict;
}

export const VERDICT_NAMES: Record<Verdict, string> = {
  gain: 'gain',
  loss: 'loss',
  unclear: 'cannot tell',
  'too-few': 'too few test rows to tell',
};

/** In points. Only a want of rows makes an interval this wide: 400 rows of one class cannot. */
const TOO_WIDE = 20;

/** As much of a data set as pairing needs. */
export interface TestSet {
  test: { labels: Uint16Array };
}

const paired = new WeakMap<Accuracy, { baseline: Accuracy; pairs: ClassPair[] }>();

/** By class. The same list for the same two, so it is safe in a selector. Undefined if either lacks its tally. */
export function pairArms(
  tested: TestSet | Uint16Array,
  baseline: Accuracy,
  branch: Accuracy,
): ClassPair[] | undefined {
  const labels = tested instanceof Uint16Array ? tested : tested.test.labels;
  const [before, after] = [baseline.tally, branch.tally];
  if (!before || !after) return undefined;
  const known = paired.get(branch);
  if (known?.baseline === baseline) return known.pairs;

  const rows = countLabels(labels, before.predicted.length);
  const pairs = before.predicted.map((calls, label) => ({
    rows: rows[label],
    won: 0,
    lost: 0,
    before: { rows: rows[label], hits: 0, falseAlarms: calls },
    after: { rows: rows[label], hits: 0, falseAlarms: after.predicted[label] },
  }));
  for (let row = 0; row < labels.length; row++) {
    const pair = pairs[labels[row]];
    const was = isRight(before, row);
    const is = isRight(after, row);
    if (was) pair.before.hits++;
    if (is) pair.after.hits++;
    if (was !== is) pair[is ? 'won' : 'lost']++;
  }
  for (const calls of pairs.flatMap((pair) => [pair.before, pair.after])) calls.falseAlarms -= calls.hits;
  paired.set(branch, { baseline, pairs });
  return pairs;
}

export function precisionOf({ hits, falseAlarms }: Calls): number | null {
  return hits + falseAlarms === 0 ? null : (100 * hits) / (hits + falseAlarms);
}

export function f1Of({ rows, hits, falseAlarms }: Calls): number | null {
  return rows + falseAlarms === 0 ? null : (200 * hits) / (rows + hits + falseAlarms);
}

function addCalls(all: readonly Calls[]): Calls {
  const total = (key: keyof Calls) => sum(all.map((calls) => calls[key]));
  return { rows: total('rows'), hits: total('hits'), falseAlarms: total('falseAlarms') };
}

/** One of the classes at least must have a test row. */
export function performanceOf(classes: readonly Calls[]): Performance {
  const tested = classes.filter(({ rows }) => rows > 0);
  const calls = addCalls(classes);
  return {
    ...calls,
    recall: mean(tested.map(({ hits, rows }) => (100 * hits) / rows)),
    precision: precisionOf(calls),
    f1: mean(tested.map((one) => f1Of(one) ?? 0)),
  };
}

/** One class over several test sets. */
export function addPairs(all: readonly ClassPair[]): ClassPair {
  const total = (key: keyof Discordance) => sum(all.map((pair) => pair[key]));
  return {
    rows: total('rows'),
    won: total('won'),
    lost: total('lost'),
    before: addCalls(all.map(({ before }) => before)),
    after: addCalls(all.map(({ after }) => after)),
  };
}

/** For an interval over seeds, which no number of test rows would narrow. */
export function directionOf(interval: Interval | undefined): Exclude<Verdict, 'too-few'> {
  if (interval && interval.low > 0) return 'gain';
  return interval && interval.high < 0 ? 'loss' : 'unclear';
}

function verdictOf(gain: Interval): Verdict {
  const direction = directionOf(gain);
  return direction === 'unclear' && gain.high - gain.low > TOO_WIDE ? 'too-few' : direction;
}

/** Of one class, a group, or all. Undefined if none of them has a test row. */
export function outcomeOf(pairs: readonly ClassPair[], classes: readonly number[]): Outcome | undefined {
  const chosen = classes.map((label) => pairs[label]);
  const tested = chosen.filter(({ rows }) => rows > 0);
  if (tested.length === 0) return undefined;
  const rows = tested.map((pair) => pair.rows);
  const gain = pairedGain(tested);
  return {
    testRows: sum(rows),
    fewestRows: Math.min(...rows),
    before: performanceOf(chosen.map(({ before }) => before)),
    after: performanceOf(chosen.map(({ after }) => after)),
    gain,
    verdict: verdictOf(gain),
  };
}
