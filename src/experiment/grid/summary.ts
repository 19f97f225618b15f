/** A grid's results over seeds, as in the paper's Table 1. Gains are paired: each against an arm of its own trunk. */
import { group } from 'd3-array';
import { deviation, mean } from '../../math/arrays';
import { meanInterval } from '../../math/intervals';
import { fixed, gainOf, type Interval, points } from '../../text/format';
import { type ArmId, isRemedyAlone } from '../results/arm-name';
import { measureOf } from '../results/metrics';
import { directionOf, type Verdict } from '../results/outcome';
import type { Gain } from '../results/result';
import type { Measure, Titles } from '../setup/groups';
import { BASELINE, type Cell, cellKey } from './cells';

export interface Spread {
  mean: number;
  /** The standard deviation over seeds; null with only one. */
  deviation: number | null;
}

export interface Comparison {
  baseline: Spread;
  branch: Spread;
  gain: Spread;
}

export interface PairedComparison extends Comparison {
  /** By seed. */
  gains: number[];
  /** 95%, of the mean over seeds. With one seed it is over that run's test rows, if they were kept. */
  interval?: Interval;
  verdict: Verdict;
  /** In one run. */
  testRows?: number;
}

export const COSTS = ['precision', 'f1', 'falseAlarms'] as const;

export interface ArmSummary extends ArmId {
  row: string;
  seeds: number[];
  /** Of its first seed. */
  settings: string;
  titles?: Titles;
  relabelled: Spread;
  measures: Partial<Record<Measure, PairedComparison>>;
  /** Of the rare classes in the last round, over the seeds in which both arms have the figure. */
  costs: Partial<Record<(typeof COSTS)[number], PairedComparison>>;
}

export interface SummaryOptions {
  /** Takes each run's mean of the last ten rounds, in place of the last. */
  lastTen?: boolean;
  /** The arm that another is set against, in place of the baseline. Undefined leaves it out. */
  against?(arm: ArmId): ArmId | undefined;
}

/** For `against`: what re-labelling adds to a remedy. */
export function remedyAlone(arm: ArmId): ArmId | undefined {
  return arm.remedy && !isRemedyAlone(arm) ? { rule: 'fedrela', tau: 0, remedy: arm.remedy } : undefined;
}

function spreadOf(values: number[]): Spread {
  return { mean: mean(values), deviation: values.length > 1 ? deviation(values) : null };
}

export function formatSpread({ mean, deviation }: Spread, { signed = false } = {}): string {
  const text = signed ? points(mean) : fixed(mean, 1);
  return deviation === null ? text : `${text} ± ${fixed(deviation, 1)}`;
}

/** Such as "23.1 → 55.4". */
export function formatEnds(compared: Comparison | undefined, digits = 1): string {
  return compared
    ? [compared.baseline, compared.branch].map(({ mean }) => fixed(mean, digits)).join(' → ')
    : '–';
}

/** Its mean is the difference of the two means as they are shown. */
export function shownGain({ baseline, branch, gain }: Comparison): Spread {
  return { ...gain, mean: gainOf(baseline.mean, branch.mean) ?? gain.mean };
}

type Pair = Record<'reference' | 'branch', Cell>;

function compare(
  pairs: Pair[],
  read: (cell: Cell) => number | null | undefined,
  overRows: (Gain | null | undefined)[] = [],
): PairedComparison | undefined {
  const ends = pairs
    .map(({ reference, branch }) => [read(reference), read(branch)])
    .filter((both): both is number[] => both.every((end) => typeof end === 'number'));
  if (ends.length === 0) return undefined;
  const gains = ends.map(([before, after]) => after - before);
  const [first] = overRows;
  // A run's own interval is of its last round, against the baseline.
  const isOwn = first && Math.abs(first.value - gains[0]) < 1e-9 && pairs[0].reference.rule === 'none';
  const interval = meanInterval(gains) ?? (isOwn ? { low: first.low, high: first.high } : undefined);
  // Seeds share the data, so their agreement does not make up for a handful of test rows.
  const areRowsTooFew = 2 * overRows.filter((gain) => gain?.verdict === 'too-few').length > pairs.length;
  return {
    baseline: spreadOf(ends.map(([before]) => before)),
    branch: spreadOf(ends.map(([, after]) => after)),
    gain: spreadOf(gains),
    gains,
    interval,
    verdict: areRowsTooFew ? 'too-few' : directionOf(interval),
    testRows: first?.testRows,
  };
}

function known<Value>(entries: (readonly [string, Value | undefined])[]): Record<string, Value> {
  return Object.fromEntries(entries.flatMap(([key, value]) => (value ? [[key, value]] : [])));
}

function summariseArm(pairs: Pair[], lastTen: boolean): ArmSummary {
  const branches = pairs.map(({ branch }) => branch);
  const [{ row, rule, tau, remedy, settings, groups, titles }] = branches;
  const measures = ([...Object.keys(groups), 'overall'] as Measure[]).map((measure) => {
    const read = (cell: Cell) =>
      lastTen ? cell.lastTen && measureOf(cell.lastTen, measure) : measureOf(cell, measure);
    const overRows = branches.map(({ gain }) =>
      measure === 'overall' ? gain?.overall : gain?.groups[measure],
    );
    return [measure, compare(pairs, read, overRows)] as const;
  });
  return {
    ...{ row, rule, tau, remedy, settings, titles },
    seeds: branches.map(({ seed }) => seed),
    relabelled: spreadOf(branches.map(({ relabelled }) => relabelled)),
    measures: known(measures),
    costs: known(COSTS.map((cost) => [cost, compare(pairs, (cell) => cell.rare?.[cost])] as const)),
  };
}

/** One entry for each branch of each row, in the order of their first results. */
export function summarise(
  cells: readonly Cell[],
  { lastTen = false, against = () => BASELINE }: SummaryOptions = {},
): ArmSummary[] {
  const byKey = new Map(cells.map((cell) => [cellKey(cell), cell]));
  const pairs = cells.flatMap((branch) => {
    const arm = against(branch);
    const reference = arm && byKey.get(cellKey({ ...branch, remedy: undefined, ...arm }));
    return reference && reference !== branch && branch.rule !== 'none' ? [{ reference, branch }] : [];
  });
  const arms = group(pairs, ({ branch: { row, rule, tau, remedy } }) =>
    JSON.stringify([row, rule, tau, remedy]),
  );
  return [...arms.values()].map((ofArm) => summariseArm(ofArm, lastTen));
}

/** Such as "Rare classes". Results that the first release saved know only a group's key. */
export function measureTitle(measure: Measure, titles?: Titles): string {
  if (measure === 'overall') return 'Overall';
  return titles?.[measure] ? `${titles[measure]} classes` : `Group “${measure}”`;
}
