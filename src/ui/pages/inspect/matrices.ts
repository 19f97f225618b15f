/** The page's matrices: test samples by true and predicted class, and moves by old and new label. */
import { byCommonness } from '../../../experiment/results/client-summary';
import type { Confusion } from '../../../experiment/results/confusion';
import { rareOrEmpty } from '../../../experiment/results/moves';
import type { Population } from '../../../experiment/setup/population';
import { formatCount, plural, signed } from '../../../text/format';
import type { DrawnMove } from '../../state/moves';
import type { Matrix } from './matrix';
import { classInWords, namesOf } from './words';

export const MOVE_COLOURS = { toRare: '--common', toCommon: '--middle' };

/** The share of a class whose change gets the full colour. It is fixed, so that colours hold still during a drag. */
const FULL_CHANGE = 0.4;

export function countAt({ counts, classes }: Confusion, row: number, column: number): number {
  return counts[row * classes + column];
}

/** Such as "Coat taken for Shirt". */
export function mistakeInWords(population: Population, row: number, column: number): string {
  const outcome = row === column ? 'recognised' : `taken for ${classInWords(population, column)}`;
  return `${classInWords(population, row)} ${outcome}`;
}

function layoutOf(population: Population, title: string, axes: Matrix['axes'] = ['true', 'taken for']) {
  return { title, axes, order: byCommonness(population.trainCounts), names: namesOf(population).classes };
}

/** Cells hold counts, which need no rounding and show how little a small test set is. */
export function confusionMatrix(population: Population, of: Confusion): Matrix {
  return {
    ...layoutOf(population, 'Confusion'),
    valueAt: (row, column) => countAt(of, row, column),
    shareAt: (row, column) => countAt(of, row, column) / of.totals[row],
    colourAt: (row, column) => (row === column ? '--common' : '--loss'),
    format: String,
    describe: (row, column) =>
      `${mistakeInWords(population, row, column)}: ${formatCount(countAt(of, row, column))} of ${plural(of.totals[row], 'test sample')}`,
  };
}

export function changeMatrix(population: Population, before: Confusion, after: Confusion): Matrix {
  const valueAt = (row: number, column: number) => countAt(after, row, column) - countAt(before, row, column);
  return {
    ...layoutOf(population, 'Change in confusion'),
    valueAt,
    shareAt: (row, column) => Math.abs(valueAt(row, column)) / (FULL_CHANGE * after.totals[row]),
    colourAt: (row, column) => ((row === column) === valueAt(row, column) > 0 ? '--gain' : '--loss'),
    format: signed,
    describe(row, column) {
      const [was, is] = [before, after].map((of) => formatCount(countAt(of, row, column)));
      return `${mistakeInWords(population, row, column)}: from ${was} to ${is} of ${plural(after.totals[row], 'test sample')}`;
    },
  };
}

/** A cell whose moves are all forbidden keeps their number, struck out. */
export function movesMatrix(population: Population, moves: DrawnMove[]): Matrix {
  const classes = population.trainCounts.length;
  const [made, forbidden] = [0, 1].map(() => new Uint32Array(classes * classes));
  for (const { from, to, isForbidden } of moves) (isForbidden ? forbidden : made)[from * classes + to]++;
  const most = made.reduce((a, b) => Math.max(a, b), 1);
  const rare = new Set(rareOrEmpty(population));
  return {
    ...layoutOf(population, 'Moves', ['from', 'to']),
    valueAt: (from, to) => made[from * classes + to] || forbidden[from * classes + to],
    shareAt: (from, to) => made[from * classes + to] / most,
    colourAt: (_, to) => MOVE_COLOURS[rare.has(to) ? 'toRare' : 'toCommon'],
    format: String,
    isStruck: (from, to) => made[from * classes + to] === 0 && forbidden[from * classes + to] > 0,
    describe(from, to) {
      if (from === to) return `All moves from and to ${classInWords(population, from)}`;
      const [count, more] = [made, forbidden].map((counts) => counts[from * classes + to]);
      const pair = `From ${classInWords(population, from)} to ${classInWords(population, to)}`;
      return `${pair}: ${plural(count, 'move')}${more > 0 ? `, and ${formatCount(more)} forbidden` : ''}`;
    },
  };
}
