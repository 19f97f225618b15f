/** The tables of docs/rivals/results.md on where FedReLa adds to its rivals, each as a head and rows. */
import { readFileSync } from 'node:fs';
import { group } from 'd3-array';
import { readSavedResults } from '../../experiment/grid/saved';
import { type ArmSummary, remedyAlone, shownGain, summarise } from '../../experiment/grid/summary';
import { armName, isRemedyAlone, methodName } from '../../experiment/results/arm-name';
import { fixed, points, span } from '../../text/format';

export const RIVALS_GRID = 'docs/rivals/grid.json';
const RESULTS = 'docs/rivals/grid.results.json';

export const rivalCells = () => readSavedResults(readFileSync(RESULTS), RESULTS).cells;

/** A row for each name, with a cell for each of the grid's rows. */
function lines(arms: ArmSummary[], name: (arm: ArmSummary) => string, cell: (arm: ArmSummary) => string) {
  return [...group(arms, name)].map(([title, byRow]) => [title, ...byRow.map(cell)]);
}

function levels(part: 'baseline' | 'branch') {
  return ({ measures, costs }: ArmSummary) =>
    [measures.minority, costs.f1, measures.overall].map((one) => fixed(one?.[part].mean, 1)).join(' / ');
}

function overallGain({ measures: { overall } }: ArmSummary): string {
  if (!overall?.interval) return '–';
  const gain = points(shownGain(overall).mean);
  const isClear = overall.verdict === 'gain' || overall.verdict === 'loss';
  return `${isClear ? `**${gain}**` : gain} (${span(overall.interval)})`;
}

export function rivalTables(): [head: string[], rows: string[][]][] {
  const cells = rivalCells();
  const arms = summarise(cells);
  const firsts = [...group(arms, ({ row }) => row).values()].map(([first]) => first);
  const settings = firsts.map(({ row, seeds }) => `${row}, ${seeds.length} seeds`);
  const overFedrela = (tau: number) =>
    lines(
      summarise(cells, { against: (arm) => (isRemedyAlone(arm) ? { rule: 'fedrela', tau } : undefined) }),
      (arm) => `${methodName(arm)} over FedReLa, τ = ${tau}`,
      overallGain,
    );
  return [
    [
      ['Rare accuracy / rare F1 / overall, %', ...settings],
      [['Baseline', ...firsts.map(levels('baseline'))], ...lines(arms, armName, levels('branch'))],
    ],
    [
      ['Gain in overall accuracy', ...firsts.map(({ row }) => row)],
      [
        ...lines(
          summarise(cells, { against: remedyAlone }),
          (arm) => `FedReLa on top of ${methodName({ ...arm, tau: 0 })}`,
          overallGain,
        ),
        ...[5, 20].flatMap(overFedrela),
      ],
    ],
  ];
}
