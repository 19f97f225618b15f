/** The two CSV files. */
import { originOf } from '../../../data/dataset';
import { type CsvCell, toCsv } from '../../../data/export/csv';
import { methodName } from '../../../experiment/results/arm-name';
import { isTowardCommon } from '../../../experiment/results/client-summary';
import { kindOfMove, rareOrEmpty } from '../../../experiment/results/moves';
import { filledGroups } from '../../../experiment/setup/groups';
import { treatmentOf } from '../../../federation/treatment';
import { indices, sum } from '../../../math/arrays';
import { firstChange } from '../../../relabel/first-change';
import { seededDraws } from '../../../relabel/reallocator';
import { ruleOf } from '../../../relabel/rules';
import { inFigures } from '../../../text/claim';
import { movesAt, readingOf } from '../../state/facts';
import type { Frame } from '../../state/frame';
import type { Move } from '../../state/labels';
import { ratedMoves } from '../../state/moves';

const KINDS = { toRare: 'to_rare', betweenCommon: 'between_common', fromRare: 'from_rare' };

export function changedLabelsCsv(frame: Frame): string {
  const { dataset, clientNames, clientRows, trainCounts } = frame.population;
  const { classes, origins, spellings = classes } = dataset;
  const { seed, relabel } = frame.experiment;
  // Under the other rules no τ marks where a sample begins to change.
  const { hasThreshold, reassign } = ruleOf(relabel);
  const hasOnset = hasThreshold && !reassign;
  const firstTau = ({ client, row }: Move) => {
    const scores = hasOnset ? frame.scores?.get(client) : undefined;
    return scores && firstChange(scores, row, seededDraws(seed, clientRows[client]), relabel)?.tau;
  };
  const rare = new Set(rareOrEmpty(frame.population));
  const moves = [...ratedMoves(frame, relabel.tau)].sort((a, b) => a.sample - b.sample);
  return toCsv([
    [
      'sample',
      ...(origins ? ['data_row'] : []),
      'client',
      'from',
      'to',
      'rho',
      'toward_common',
      'first_tau',
      'kind',
      'label',
      'new_label',
      ...(origins ? ['file'] : []),
    ],
    ...moves.map((move) => [
      move.sample,
      ...(origins ? [originOf(dataset, move.sample)?.row] : []),
      clientNames[move.client],
      classes[move.from],
      classes[move.to],
      move.rate,
      isTowardCommon(trainCounts, move),
      firstTau(move),
      KINDS[kindOfMove(move, rare)],
      spellings[move.from],
      spellings[move.to],
      ...(origins ? [originOf(dataset, move.sample)?.file] : []),
    ]),
  ]);
}

const METRICS_HEAD = [
  ...['round', 'level', 'name', 'train_samples', 'baseline', 'fedrela', 'gain'],
  ...['test_samples', 'gain_low', 'gain_high', 'verdict', 'shown', 'arm'],
  ...['precision', 'f1', 'false_alarms'].flatMap((score) => [`baseline_${score}`, `fedrela_${score}`]),
  ...Object.values(KINDS),
];

/** Without the noise of binary fractions. `shown` has the page's own rounding. */
const tidy = (value: number | null | undefined) => value && Number(value.toFixed(6));

/** One line for each measure in each round, the last round first. */
export function metricsCsv(frame: Frame): string {
  const { population, federation, branch, reached, experiment } = frame;
  const { dataset, trainCounts } = population;
  const arm = methodName(treatmentOf(experiment));
  const moves = movesAt(frame, experiment.relabel.tau);
  const measures = [
    { level: 'overall', name: 'overall', classes: indices(trainCounts.length) },
    ...filledGroups(population).map((group) => ({ level: 'group', ...group })),
    ...dataset.classes.map((name, label) => ({ level: 'class', name, classes: [label] })),
  ];
  const linesOf = (round: number) => {
    const [baseline, fedrela] = [federation.baseline.accuracy[round], branch?.accuracy[round]];
    return measures.map(({ level, name, classes }): CsvCell[] => {
      const reading = baseline && readingOf({ population, baseline, fedrela }, classes);
      const { before, after, outcome, change } = reading ?? {};
      const compared = change && outcome;
      const gain = typeof before === 'number' && typeof after === 'number' ? after - before : null;
      const scores = (['precision', 'f1', 'falseAlarms'] as const).flatMap((score) => [
        outcome?.before[score],
        compared?.after[score],
      ]);
      const counts = fedrela && level === 'overall' ? moves : undefined;
      return [
        ...[round, level, name, sum(classes.map((label) => trainCounts[label]))],
        ...[before, after, gain, outcome?.testRows, compared?.gain.low, compared?.gain.high].map(tidy),
        ...[compared?.verdict, change && inFigures(change), fedrela && arm],
        ...scores.map(tidy),
        ...[counts?.toRare, counts?.betweenCommon, counts?.fromRare],
      ];
    });
  };
  return toCsv([
    METRICS_HEAD,
    ...indices(reached + 1)
      .reverse()
      .flatMap(linesOf),
  ]);
}
