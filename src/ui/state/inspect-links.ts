/** Links to the Inspect page of earlier releases, which had other panels. Each opens the nearest view. */
import type { Link } from '../../experiment/settings/link';

type Texts = Partial<Link['view']>;

const MATRIX_OF_CONFUSION = new Map([
  ['baseline', 'before'],
  ['fedrela', 'after'],
]);

const NEAREST_TO_PANEL = new Map<string, (old: Texts) => Texts>([
  ['confusion', ({ confusion = '' }) => ({ panel: 'matrix', ...confusionOf(confusion, 'after') })],
  ['confusion-difference', () => ({ panel: 'matrix', matrix: 'change', against: 'baseline' })],
  ['pin-difference', () => ({ panel: 'matrix', matrix: 'change', against: 'pin' })],
  ['federation-moves', () => ({ panel: 'matrix', matrix: 'moves' })],
  ['client-moves', () => ({ panel: 'client-table', matrix: 'moves' })],
  ['pin', () => ({ panel: 'changes', against: 'pin' })],
  ['sample-list', () => ({ panel: 'samples' })],
  ['sample', ({ sample }) => ({ panel: sample === undefined ? 'samples' : 'sample-card' })],
  ['boundary', () => ({ page: 'lab' })],
]);

const NEAREST_COLUMN = new Map([
  ['weight', 'samples'],
  ['ratio', 'mix'],
  ['distance', 'mix'],
]);

function confusionOf(arm: string, otherwise?: string): Texts {
  const matrix = MATRIX_OF_CONFUSION.get(arm) ?? otherwise;
  return matrix ? { matrix, against: 'baseline' } : {};
}

export function upgradeInspectLink(old: Texts): Texts {
  const { move, confusion = '', sort, page, panel = '' } = old;
  return {
    ...confusionOf(confusion),
    // A third part said that the cell was one client's. The table of clients now counts it for each.
    ...(move && { cell: move.split(',', 2).join(','), matrix: 'moves' }),
    ...old,
    sort: sort?.replace(/[a-z]+$/, (column) => NEAREST_COLUMN.get(column) ?? column),
    ...(page === 'inspect' && NEAREST_TO_PANEL.get(panel)?.(old)),
  };
}
