/** The saved results in docs/reproduction/, set beside the paper's figures for both the page and the docs. */

import { BASELINE } from '../grid/cells';
import type { SavedResults } from '../grid/saved';
import { type ArmSummary, type Comparison, type SummaryOptions, summarise } from '../grid/summary';
import type { ArmId } from '../results/arm-name';
import type { Measure } from '../setup/groups';
import { type Entry, EXHIBITS, type Exhibit } from './published';

const FILES = import.meta.glob<SavedResults>('../../../docs/reproduction/*.results.json', {
  eager: true,
  import: 'default',
});

/** What stands after `--data`, and what the page asks for. The app bundles only a part of Fashion-MNIST. */
export function dataOf(grid: string): { name: string; argument: string } {
  if (grid === 'cifar-10-step')
    return { name: 'all 60,000 images of CIFAR-10, in train and test folders', argument: 'CIFAR_10_FOLDER' };
  const cifar = /^cifar-\d+/.exec(grid)?.[0];
  return cifar
    ? { name: `${cifar}-binary.tar.gz`, argument: `${cifar}-binary.tar.gz` }
    : { name: 'all 70,000 images of Fashion-MNIST', argument: 'FASHION_MNIST_FOLDER' };
}

export function commandOf(grid: string): string {
  return `fedrela-lab grid docs/reproduction/${grid}.json --data ${dataOf(grid).argument} --out ${grid}.results.json`;
}

export function savedResultsOf(grid: string): SavedResults | undefined {
  return FILES[`../../../docs/reproduction/${grid}.results.json`];
}

export interface RecordedEntry extends Entry {
  ours: ArmSummary;
  lastTen: ArmSummary;
}

export type RecordedExhibit = Omit<Exhibit, 'entries'> & { entries: RecordedEntry[]; grids: string[] };

export function summaryOf(
  { grid, row, arm }: Entry,
  { lastTen, against = () => BASELINE }: SummaryOptions = {},
): ArmSummary {
  const cells = savedResultsOf(grid)?.cells.filter((cell) => cell.row === row) ?? [];
  const isWanted = ({ rule, tau, remedy }: ArmId) =>
    rule === arm.rule && tau === arm.tau && remedy === arm.remedy;
  const [found] = summarise(cells, { lastTen, against: (one) => (isWanted(one) ? against(one) : undefined) });
  if (!found) throw new Error(`${grid} has no result for ${row}, ${JSON.stringify(arm)}.`);
  return found;
}

export function recordedExhibits(): RecordedExhibit[] {
  return EXHIBITS.map((exhibit) => ({
    ...exhibit,
    entries: exhibit.entries.map((entry) => ({
      ...entry,
      ours: summaryOf(entry),
      lastTen: summaryOf(entry, { lastTen: true }),
    })),
    grids: [...new Set(exhibit.entries.map(({ grid }) => grid))],
  }));
}

/** The paper's figures in the shape of ours. It gives no spread. */
export function publishedComparison({ paper }: Entry, measure: Measure): Comparison | undefined {
  const figures = paper?.[measure];
  const exactly = (mean: number) => ({ mean, deviation: null });
  return (
    figures && {
      baseline: exactly(figures[0]),
      branch: exactly(figures[1]),
      gain: exactly(figures[1] - figures[0]),
    }
  );
}

export function recordedHardware(): string {
  return [...new Set(Object.values(FILES).map(({ hardware }) => hardware))].join('; ');
}
