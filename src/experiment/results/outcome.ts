/** What two arms did on the same test rows, and how much can be concluded from it. */
import { mean, sum } from '../../math/arrays';
import { type Discordance, type Estimate, type GroupRows, pairedGain } from '../../math/intervals';
import type { Interval } from '../../text/format';
import { type Accuracy, isRight, type Tally } from './metrics';

interface Calls {
  rows: number;
  /** The class's rows that the arm got right. */
  hits: number;
  /** Rows of other classes that it took for this one. */
  falseAlarms: number;
}

/** One class under the baseline (`before`) and under the branch (`after`). */
export interface ClassPair extends PairedRows {
  before: Calls;
  after: Calls;
  /** The same rows by client, where the test set names one for each. */
  sites?: Map<number, PairedRows>;
}

export interface PairedRows extends Discordance {
  /** Right under both. */
  kept: number;
  groups?: Map<number, GroupRows>;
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

/** In points. Only a want of rows or groups makes an interval this wide: 400 of one class cannot. */
const TOO_WIDE = 20;

/** As much of a data set as pairing needs. */
export interface TestSet {
  test: { labels: Uint16Array };
  rowGroups?: { ofTestSample: Uint32Array };
  clients?: { ofTestSample?: Int32Array };
}

/** Each test row's group, such as a patient. Undefined if no two share one, as rows are then independent. */
export function testGroupsOf({ rowGroups }: Pick<TestSet, 'rowGroups'>): Uint32Array | undefined {
  const groups = rowGroups?.ofTestSample;
  return groups && new Set(groups).size < groups.length ? groups : undefined;
}

const noRows = (): PairedRows => ({ rows: 0, won: 0, lost: 0, kept: 0 });

function addToGroup(total: PairedRows, group: number, rows: number, net: number): void {
  total.groups ??= new Map();
  const known = total.groups.get(group);
  total.groups.set(group, { rows: (known?.rows ?? 0) + rows, net: (known?.net ?? 0) + net });
}

function addRow(total: PairedRows, was: boolean, is: boolean, group: number | undefined): void {
  total.rows++;
  if (was || is) total[was === is ? 'kept' : is ? 'won' : 'lost']++;
  if (group !== undefined) addToGroup(total, group, 1, Number(is) - Number(was));
}

export function pooled(all: readonly (PairedRows | undefined)[]): PairedRows {
  const total = noRows();
  for (const some of all) {
    for (const key of ['rows', 'won', 'lost', 'kept'] as const) total[key] += some?.[key] ?? 0;
    for (const [group, { rows, net }] of some?.groups ?? []) addToGroup(total, group, rows, net);
  }
  return total;
}

const paired = new WeakMap<Accuracy, { baseline: Accuracy; pairs: ClassPair[] }>();

/** By class. The same list for the same two, so it is safe in a selector. Undefined if either lacks its tally. */
export function pairArms(
  { test, rowGroups, clients }: TestSet,
  baseline: Accuracy,
  branch: Accuracy,
): ClassPair[] | undefined {
  const [before, after] = [baseline.tally, branch.tally];
  if (!before || !after) return undefined;
  const known = paired.get(branch);
  if (known?.baseline === baseline) return known.pairs;

  const [groups, owners] = [testGroupsOf({ rowGroups }), clients?.ofTestSample];
  const classes = before.predicted.map(noRows);
  const sites = classes.map(() => new Map<number, PairedRows>());
  for (let row = 0; row < test.labels.length; row++) {
    const label = test.labels[row];
    const was = isRight(before, row);
    const is = isRight(after, row);
    addRow(classes[label], was, is, groups?.[row]);
    if (!owners) continue;
    const site = sites[label].get(owners[row]) ?? noRows();
    addRow(site, was, is, groups?.[row]);
    sites[label].set(owners[row], site);
  }
  const pairs = classes.map((own, label): ClassPair => {
    const calls = (hits: number, { predicted }: Tally) => ({
      rows: own.rows,
      hits,
      falseAlarms: predicted[label] - hits,
    });
    return {
      ...own,
      before: calls(own.kept + own.lost, before),
      after: calls(own.kept + own.won, after),
      ...(owners && { sites: sites[label] }),
    };
  });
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
  const clients = [...new Set(all.flatMap(({ sites }) => [...(sites?.keys() ?? [])]))];
  const ofClient = (client: number) => pooled(all.map(({ sites }) => sites?.get(client)));
  return {
    ...pooled(all),
    ...(clients.length > 0 && { sites: new Map(clients.map((client) => [client, ofClient(client)])) }),
    before: addCalls(all.map(({ before }) => before)),
    after: addCalls(all.map(({ after }) => after)),
  };
}

/** For an interval over seeds, which no number of test rows would narrow. */
export function directionOf(interval: Interval | undefined): Exclude<Verdict, 'too-few'> {
  if (interval && interval.low > 0) return 'gain';
  return interval && interval.high < 0 ? 'loss' : 'unclear';
}

export function gainVerdict(gain: Interval): Verdict {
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
    verdict: gainVerdict(gain),
  };
}
