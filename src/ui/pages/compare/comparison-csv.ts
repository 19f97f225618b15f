import { toCsv } from '../../../data/export/csv';
import { armName } from '../../../experiment/arm-name';
import type { ArmSummary, Measure } from '../../../experiment/grid/summary';

const PARTS = ['baseline', 'branch', 'gain'] as const;

export function comparisonCsv(summaries: ArmSummary[], measures: Measure[]): string {
  const columns = measures.flatMap((measure) => PARTS.map((part) => ({ measure, part })));
  const round = (value?: number | null) => (typeof value === 'number' ? Number(value.toFixed(3)) : null);
  return toCsv([
    [
      'algorithm',
      'branch',
      'tau',
      'seeds',
      'labels_changed',
      ...columns.flatMap(({ measure, part }) => [`${measure}_${part}`, `${measure}_${part}_sd`]),
      'settings',
    ],
    ...summaries.map((arm) => [
      arm.row,
      armName({ ...arm, tau: null }),
      arm.tau,
      arm.seeds.length,
      round(arm.relabelled.mean),
      ...columns.flatMap(({ measure, part }) => {
        const spread = arm.measures[measure]?.[part];
        return [round(spread?.mean), round(spread?.deviation)];
      }),
      arm.settings,
    ]),
  ]);
}
