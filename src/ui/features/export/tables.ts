/** The two CSV files. */
import { type CsvCell, toCsv } from '../../../data/export/csv';
import { isTowardCommon } from '../../../experiment/client-summary';
import { measureOf } from '../../../experiment/grid/summary';
import type { Accuracy } from '../../../experiment/metrics';
import { indices, sum } from '../../../math/arrays';
import { firstChange } from '../../../relabel/first-change';
import { seededDraws } from '../../../relabel/reallocator';
import type { Frame } from '../../state/frame';
import type { Move } from '../../state/labels';
import { ratedMoves } from '../../state/moves';
import { filledGroups } from '../../state/selectors';

export function changedLabelsCsv(frame: Frame): string {
  const { dataset, clientNames, clientRows, trainCounts } = frame.population;
  const { classes, table } = dataset;
  const { seed, relabel } = frame.experiment;
  // Under the other two rules no τ marks where a sample begins to change.
  const hasOnset = relabel.rule === 'fedrela' || relabel.rule === 'no-weight';
  const firstTau = ({ client, row }: Move) => {
    const scores = hasOnset ? frame.scores?.get(client) : undefined;
    return scores && firstChange(scores, row, seededDraws(seed, clientRows[client]), relabel.rule)?.tau;
  };
  const moves = [...ratedMoves(frame, relabel.tau)].sort((a, b) => a.sample - b.sample);
  return toCsv([
    ['sample', ...(table ? ['data_row'] : []), 'client', 'from', 'to', 'rho', 'toward_common', 'first_tau'],
    ...moves.map((move) => [
      move.sample,
      ...(table ? [table.trainRows[move.sample]] : []),
      clientNames[move.client],
      classes[move.from],
      classes[move.to],
      move.rate,
      isTowardCommon(trainCounts, move),
      firstTau(move),
    ]),
  ]);
}

/** One line for each measure in each round, the last round first. */
export function metricsCsv({ population, federation, branch, reached }: Frame): string {
  const { dataset, trainCounts } = population;
  const measures = [
    {
      level: 'overall',
      name: 'overall',
      samples: sum(trainCounts),
      of: (accuracy: Accuracy) => accuracy.overall,
    },
    ...filledGroups(population).map(({ name, classes }) => ({
      level: 'group',
      name,
      samples: sum(classes.map((label) => trainCounts[label])),
      of: (accuracy: Accuracy) => measureOf(accuracy, name),
    })),
    ...dataset.classes.map((name, label) => ({
      level: 'class',
      name,
      samples: trainCounts[label],
      of: (accuracy: Accuracy) => accuracy.perClass[label],
    })),
  ];
  const linesOf = (round: number) =>
    measures.map(({ level, name, samples, of }): CsvCell[] => {
      const arms = [federation.baseline.accuracy[round], branch?.accuracy[round]];
      const [before, after] = arms.map((accuracy) => (accuracy ? of(accuracy) : null));
      const gain = before === null || after === null ? null : after - before;
      const tidy = (value: number | null) => value && Number(value.toFixed(6));
      return [round, level, name, samples, ...[before, after, gain].map(tidy)];
    });
  return toCsv([
    ['round', 'level', 'name', 'train_samples', 'baseline', 'fedrela', 'gain'],
    ...indices(reached + 1)
      .reverse()
      .flatMap(linesOf),
  ]);
}
