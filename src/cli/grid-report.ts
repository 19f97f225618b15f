/** What `fedrela-lab grid` prints for a person. */

import type { Cell } from '../experiment/grid/cells';
import {
  type ArmSummary,
  COSTS,
  formatEnds,
  formatSpread,
  remedyAlone,
  type SummaryOptions,
  shownGain,
  summarise,
} from '../experiment/grid/summary';
import { armName } from '../experiment/results/arm-name';
import { VERDICT_NAMES } from '../experiment/results/outcome';
import type { Measure } from '../experiment/setup/groups';
import { span } from '../text/format';
import { textTable } from './text-table';

const nameOf = (arm: ArmSummary) => `${arm.row}: ${armName(arm)}`;

function gainsTable(cells: Cell[], reference: string, options?: SummaryOptions): string[] {
  const lastTen = summarise(cells, { ...options, lastTen: true });
  const lines = summarise(cells, options).flatMap((arm, at) =>
    Object.entries(arm.measures).map(([key, compared]) => {
      const measure = key as Measure;
      const steadier = lastTen[at].measures[measure];
      return [
        `${nameOf(arm)}: ${arm.titles?.[measure]?.toLowerCase() ?? measure}`,
        String(arm.seeds.length),
        String(compared.testRows ?? ''),
        formatSpread(compared.baseline),
        formatSpread(compared.branch),
        formatSpread(shownGain(compared), { signed: true }),
        steadier ? formatSpread(shownGain(steadier), { signed: true }) : '',
        compared.interval ? span(compared.interval) : '',
        compared.interval ? VERDICT_NAMES[compared.verdict] : 'needs a second seed',
      ];
    }),
  );
  const head = [
    'Accuracy, %',
    'Seeds',
    'Test',
    reference,
    'Branch',
    'Gain',
    'Last ten',
    '95% interval',
    'Verdict',
  ];
  return lines.length > 0 ? [textTable([head, ...lines], { endsInWords: true })] : [];
}

function costsTable(cells: Cell[]): string[] {
  const lines = summarise(cells)
    .filter(({ costs }) => costs.f1)
    .map((arm) => [nameOf(arm), ...COSTS.map((cost) => formatEnds(arm.costs[cost]))]);
  const head = ['Rarest classes, baseline → branch', 'Precision, %', 'F1, %', 'False alarms'];
  return lines.length > 0 ? [textTable([head, ...lines])] : [];
}

export function gridReport(cells: Cell[]): string {
  return [
    ...gainsTable(cells, 'Baseline'),
    ...gainsTable(cells, 'Remedy alone', { against: remedyAlone }),
    ...costsTable(cells),
    [
      'Figures are means ± standard deviations over seeds. Overall is the mean over classes.',
      "Last ten is the gain in the mean of the last ten rounds. The interval is the last round's:",
      'over seeds, or over test rows where there is one seed.',
    ].join('\n'),
  ].join('\n\n');
}
