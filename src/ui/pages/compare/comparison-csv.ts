import { toCsv } from '../../../data/export/csv';
import type { Cell } from '../../../experiment/grid/cells';
import { type ArmSummary, COSTS } from '../../../experiment/grid/summary';
import { methodName } from '../../../experiment/results/arm-name';
import type { Measure } from '../../../experiment/setup/groups';

type Column = [name: string, read: (arm: ArmSummary) => string | number | null | undefined];

const PARTS = ['baseline', 'branch', 'gain'] as const;

const spreadColumns = (measure: Measure) =>
  PARTS.flatMap((part): Column[] => [
    [`${measure}_${part}`, ({ measures }) => measures[measure]?.[part].mean],
    [`${measure}_${part}_sd`, ({ measures }) => measures[measure]?.[part].deviation],
  ]);

const verdictColumns = (measure: Measure): Column[] => [
  [`${measure}_gain_low`, ({ measures }) => measures[measure]?.interval?.low],
  [`${measure}_gain_high`, ({ measures }) => measures[measure]?.interval?.high],
  [`${measure}_verdict`, ({ measures }) => measures[measure]?.verdict],
  [`${measure}_test_rows`, ({ measures }) => measures[measure]?.testRows],
];

const COST_COLUMNS = COSTS.flatMap((cost) =>
  (['baseline', 'branch'] as const).map(
    (part): Column => [
      `rare_${cost === 'falseAlarms' ? 'false_alarms' : cost}_${part}`,
      ({ costs }) => costs[cost]?.[part].mean,
    ],
  ),
);

/** Scripts may read it by position, so new columns go at the end. */
export function comparisonCsv(summaries: ArmSummary[], { groups }: Cell): string {
  const measures = [...Object.keys(groups), 'overall'] as Measure[];
  const columns: Column[] = [
    ['algorithm', ({ row }) => row],
    ['branch', methodName],
    ['tau', ({ tau }) => tau],
    ['seeds', ({ seeds }) => seeds.length],
    ['labels_changed', ({ relabelled }) => relabelled.mean],
    ...measures.flatMap(spreadColumns),
    ['settings', ({ settings }) => settings],
    ['remedy', ({ remedy }) => remedy],
    ...measures.flatMap(verdictColumns),
    ...COST_COLUMNS,
  ];
  const cellOf = (value: ReturnType<Column[1]>) =>
    typeof value === 'number' ? Number(value.toFixed(3)) : (value ?? null);
  return toCsv([
    columns.map(([name]) => name),
    ...summaries.map((arm) => columns.map(([, read]) => cellOf(read(arm)))),
  ]);
}
