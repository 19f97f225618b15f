/** The saved results in docs/reproduction/, set beside the paper's figures for both the page and the docs. */
import type { SavedResults } from '../grid/saved';
import { type ArmSummary, type Comparison, summarise } from '../grid/summary';
import type { Measure } from '../metrics';
import { type Entry, EXHIBITS, type Exhibit } from './published';

const FILES = import.meta.glob<SavedResults>('../../../docs/reproduction/*.results.json', {
  eager: true,
  import: 'default',
});

const DATA_OF_GRID: Record<string, { name: string; argument: string }> = {
  'cifar-10': { name: 'CIFAR-10', argument: 'cifar-10-binary.tar.gz' },
  'cifar-100': { name: 'CIFAR-100', argument: 'cifar-100-binary.tar.gz' },
};

export function dataOf(grid: string) {
  return DATA_OF_GRID[grid] ?? { name: 'Fashion-MNIST', argument: 'FASHION_MNIST_FOLDER' };
}

export function commandOf(grid: string): string {
  const data = grid === 'example' ? '' : ` --data ${dataOf(grid).argument}`;
  return `fedrela-lab grid docs/reproduction/${grid}.json${data} --out ${grid}.results.json`;
}

export function savedResultsOf(grid: string): SavedResults | undefined {
  return FILES[`../../../docs/reproduction/${grid}.results.json`];
}

export interface RecordedEntry extends Entry {
  /** Missing where the run has not been made. */
  ours?: ArmSummary;
}

export type RecordedExhibit = Omit<Exhibit, 'entries'> & { entries: RecordedEntry[]; grids: string[] };

function find({ grid, row, rule = 'fedrela', tau = 5 }: Entry): ArmSummary | undefined {
  const arms = summarise(savedResultsOf(grid)?.cells ?? []);
  return arms.find((arm) => arm.row === row && arm.rule === rule && (arm.tau ?? tau) === tau);
}

export function recordedExhibits(): RecordedExhibit[] {
  return EXHIBITS.map((exhibit) => ({
    ...exhibit,
    entries: exhibit.entries.map((entry) => ({ ...entry, ours: find(entry) })),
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
