/** A grid's results over seeds, as in the paper's Table 1. Gains are paired: each against its own trunk's baseline. */
import { deviation, mean } from '../../math/arrays';
import type { ArmId } from '../arm-name';
import { type Measure, measureOf } from '../metrics';
import { type Cell, runKey } from './cells';

export { type Measure, measureOf };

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

export interface ArmSummary extends ArmId {
  row: string;
  seeds: number[];
  /** Of its first seed. */
  settings: string;
  relabelled: Spread;
  measures: Partial<Record<Measure, Comparison>>;
}

function spreadOf(values: number[]): Spread {
  return { mean: mean(values), deviation: values.length > 1 ? deviation(values) : null };
}

export function formatSpread({ mean, deviation }: Spread, { signed = false } = {}): string {
  const text = Math.abs(mean).toFixed(1);
  const sign = mean < 0 && text !== '0.0' ? '−' : signed ? '+' : '';
  return `${sign}${text}${deviation === null ? '' : ` ± ${deviation.toFixed(1)}`}`;
}

/** One entry for each branch of each row, in the order of their first results. */
export function summarise(cells: readonly Cell[]): ArmSummary[] {
  const arms = new Map<string, { baseline: Cell; branch: Cell }[]>();
  const baselines = new Map(cells.filter(({ rule }) => rule === 'none').map((cell) => [runKey(cell), cell]));
  for (const branch of cells) {
    const baseline = baselines.get(runKey(branch));
    if (!baseline || branch === baseline) continue;
    const key = JSON.stringify([branch.row, branch.rule, branch.tau, branch.remedy]);
    arms.set(key, [...(arms.get(key) ?? []), { baseline, branch }]);
  }
  return [...arms.values()].map((pairs) => {
    const { row, rule, tau, remedy, settings, groups } = pairs[0].branch;
    const measures: ArmSummary['measures'] = {};
    for (const measure of [...Object.keys(groups), 'overall'] as Measure[]) {
      const known = pairs.filter(({ branch }) => measureOf(branch, measure) !== null);
      if (known.length === 0) continue;
      const before = known.map(({ baseline }) => measureOf(baseline, measure) as number);
      const after = known.map(({ branch }) => measureOf(branch, measure) as number);
      const gains = after.map((value, at) => value - before[at]);
      measures[measure] = { baseline: spreadOf(before), branch: spreadOf(after), gain: spreadOf(gains) };
    }
    const relabelled = spreadOf(pairs.map(({ branch }) => branch.relabelled));
    return {
      row,
      rule,
      tau,
      remedy,
      settings,
      seeds: pairs.map(({ branch }) => branch.seed),
      relabelled,
      measures,
    };
  });
}
