/** The rows of a printed result, which `fedrela-lab run` and the Flower app share. */
import { sum } from '../../math/arrays';
import { measuresOf } from '../setup/groups';
import type { Population } from '../setup/population';
import { focusOf } from './facts';

export interface ReportLine {
  name: string;
  classes: number[];
  trainRows: number;
}

export function reportLines(population: Population): Record<'byClass' | 'byGroup', ReportLine[]> {
  const { dataset, trainCounts } = population;
  const lineOf = (name: string, classes: number[]) => ({
    name,
    classes,
    trainRows: sum(classes.map((label) => trainCounts[label])),
  });
  const focus = focusOf(population);
  const rare = focus.title === 'Rare' ? focus.classes : [];
  return {
    byClass: dataset.classes.map((name, label) =>
      lineOf(rare.includes(label) ? `${name} (rare)` : name, [label]),
    ),
    byGroup: measuresOf(population).map(({ name, title, classes }) =>
      lineOf(name === 'overall' ? 'Overall (mean over classes)' : `${title} classes`, classes),
    ),
  };
}
