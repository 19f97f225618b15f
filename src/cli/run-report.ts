/** What `fedrela-lab run` prints for a person: accuracy with its uncertainty, what it cost, and what to conclude. */

import { focusOf } from '../experiment/findings/facts';
import { reportLines } from '../experiment/findings/report-lines';
import { describeBasis, describeGroups } from '../experiment/findings/sites';
import { describeRun } from '../experiment/findings/verdict';
import { methodName } from '../experiment/results/arm-name';
import { type ClassPair, type Outcome, outcomeOf, VERDICT_NAMES } from '../experiment/results/outcome';
import type { Arms } from '../experiment/results/result';
import { bySite, worstFirst } from '../experiment/results/sites';
import type { Experiment } from '../experiment/settings/experiment';
import type { Population } from '../experiment/setup/population';
import { treatmentOf } from '../federation/treatment';
import { indices, sum } from '../math/arrays';
import { ruleOf } from '../relabel/rules';
import { gainOf, percent, plural, points, span } from '../text/format';
import { printable, textTable } from './text-table';

interface Line {
  name: string;
  trainRows: number;
  outcome?: Outcome;
}

function accuracyCells({ name, trainRows, outcome }: Line): string[] {
  if (!outcome) return [name, String(trainRows), '0', '', '', '', '', 'no test rows'];
  const { testRows, before, after, gain, verdict } = outcome;
  return [
    name,
    String(trainRows),
    String(testRows),
    percent(before.recall),
    percent(after.recall),
    points(gainOf(before.recall, after.recall)),
    span(gain),
    VERDICT_NAMES[verdict],
  ];
}

function costCells({ name, outcome }: Line): string[][] {
  if (!outcome) return [];
  const { before, after } = outcome;
  const change = (key: 'precision' | 'f1') => `${percent(before[key])} → ${percent(after[key])}`;
  return [[name, change('precision'), change('f1'), `${before.falseAlarms} → ${after.falseAlarms}`]];
}

/** Only for clients that the data names: a simulated partition's are nobody's sites. */
function siteTable(population: Population, pairs: ClassPair[], arm: string): string[] {
  const sites = worstFirst(bySite(population, pairs));
  if (!population.dataset.clients || sites.length === 0) return [];
  const rows = sites.map(({ name, basis, testRows, before, after, gain, verdict }) => [
    name,
    basis === 'own' ? String(testRows) : 'weighted',
    percent(before),
    percent(after),
    points(gainOf(before, after)),
    span(gain),
    VERDICT_NAMES[verdict],
  ]);
  const head = ['Accuracy by client', 'Test', 'Baseline', arm, 'Gain', '95% interval', 'Verdict'];
  return [`${textTable([head, ...rows], { endsInWords: true })}\n${describeBasis(sites)}`];
}

/** @param labelsFile Where the branch's labels came from, if not from the rule. */
export function runReport(
  { federation: { population }, fedrela, pairs, folds }: Arms,
  experiment: Experiment,
  labelsFile?: string,
) {
  const { dataset, trainCounts } = population;
  const lines = reportLines(population);
  const [byClass, byGroup] = [lines.byClass, lines.byGroup].map((part) =>
    part.map((line) => ({ ...line, outcome: outcomeOf(pairs, line.classes) })),
  );
  const arm = labelsFile ? 'Your labels' : methodName(treatmentOf(experiment));
  const accuracy = textTable(
    [
      ['Accuracy (recall)', 'Train', 'Test', 'Baseline', arm, 'Gain', '95% interval', 'Verdict'],
      ...byClass.map(accuracyCells),
      [],
      ...byGroup.map(accuracyCells),
    ],
    { endsInWords: true },
  );
  const costs = textTable([
    [`Baseline → ${arm}`, 'Precision', 'F1', 'False alarms'],
    ...[...byClass, ...byGroup.slice(0, -1)].flatMap(costCells),
  ]);
  const isUndecided = [focusOf(population).classes, indices(pairs.length)].some(
    (classes) => outcomeOf(pairs, classes)?.verdict === 'too-few',
  );
  const atTau = ruleOf(experiment.relabel).usesTau ? ` at τ = ${experiment.relabel.tau}` : '';
  const notes = [
    `${fedrela.relabelled} of ${sum(trainCounts)} labels changed${labelsFile ? `, as ${labelsFile} gives them` : atTau}.`,
    fedrela.vetoed > 0 && `${plural(fedrela.vetoed, 'more move was', 'more moves were')} forbidden.`,
    fedrela.strength !== undefined && `The shift's strength is ${fedrela.strength}.`,
    folds &&
      `Each row was tested once, in one of ${folds} folds. Training rows and labels are counted in the first.`,
    describeGroups(dataset),
    ...describeRun({
      experiment,
      population,
      pairs,
      moves: fedrela.moves,
      isByHand: labelsFile !== undefined,
    }),
    isUndecided && !folds && dataset.table && !dataset.hasOwnTest && 'Add --folds to test every row once.',
  ];
  return [
    accuracy,
    costs,
    ...siteTable(population, pairs, arm),
    printable(notes.filter(Boolean).join('\n')),
  ].join('\n\n');
}
