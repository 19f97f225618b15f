/** The tables of docs/method.md, from the saved measurements. */
import { GOAL_NAMES, type Goal } from '../../federation/goal';
import { mean } from '../../math/arrays';
import { meanInterval } from '../../math/intervals';
import { formatCount, gainOf, points, score, span } from '../../text/format';
import { CASES, type Measured, VETO } from './results';

export const METHOD_PAGE = 'docs/method.md';

function table([head, ...rows]: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `|${row.join('|')}|`).join('\n');
}

function regretCells(runs: Measured[], goal: Goal): string[] {
  const seeds = runs.map(({ goals }) => {
    const { chosen, taus, tests, shift } = goals[goal];
    const at = (tau: number) => tests[taus.indexOf(tau)];
    return { baseline: at(0), chosen: at(chosen), regret: Math.max(...tests) - at(chosen), shift };
  });
  const meanOf = (key: keyof (typeof seeds)[number]) => score(mean(seeds.map((seed) => seed[key])));
  const worst = score(Math.max(...seeds.map(({ regret }) => regret)));
  return [`${meanOf('baseline')} → ${meanOf('chosen')}`, `${meanOf('regret')} (${worst})`, meanOf('shift')];
}

function regretTable(results: Measured[]): string {
  const rows = CASES.flatMap(({ title }) => {
    const runs = results.filter((result) => result.title === title);
    const warned = runs.filter(({ fitsTrainingRows }) => fitsTrainingRows).length;
    return runs.length === 0
      ? []
      : [[title, ...GOAL_NAMES.flatMap((goal) => regretCells(runs, goal)), String(warned)]];
  });
  return table([['Data', 'Overall accuracy', 'Regret', 'Shift', 'F1', 'Regret', 'Shift', 'Fitted'], ...rows]);
}

function vetoTable(results: Measured[]): string {
  const arms = { free: 'Nothing', vetoed: 'Between common classes', control: 'As many at random' };
  const rows = VETO.cases.flatMap(({ title }) => {
    const runs = results.flatMap((result) => (result.title === title && result.veto) || []);
    return (Object.keys(arms) as (keyof typeof arms)[]).map((arm) => {
      const cell = (key: 'rare' | 'overall') => {
        const [before, after] = (['free', arm] as const).map((name) =>
          mean(runs.map((run) => run[name][key])),
        );
        const interval = arm !== 'free' && meanInterval(runs.map((run) => run[arm][key] - run.free[key]));
        return interval ? `${points(gainOf(before, after))} (${span(interval)})` : score(after);
      };
      const labels = formatCount(Math.round(mean(runs.map((run) => run[arm].relabelled))));
      return [arm === 'free' ? title : ' ', arms[arm], labels, cell('rare'), cell('overall')];
    });
  });
  return table([['Data', 'Forbidden', 'New labels', 'Rare classes', 'Overall'], ...rows]);
}

export function withTables(page: string, results: Measured[]): string {
  const tables: Record<string, string> = { regret: regretTable(results), veto: vetoTable(results) };
  return page.replace(/(<!-- measured: (\w+) -->).*?(<!-- end -->)/gs, (_, start, name, end) =>
    [start, tables[name], end].join('\n\n'),
  );
}
