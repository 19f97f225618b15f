/** Where the changed labels went. */
import { indices } from '../../math/arrays';
import { kindOfMove, type MoveKind } from '../../relabel/moves';
import { rareClasses } from '../setup/groups';
import type { Population } from '../setup/population';

export { kindOfMove };

export type MoveCounts = Record<MoveKind, number>;

/** The classes that count as rare in a move. One with no training sample is not common, whatever its group. */
export function rareOrEmpty(population: Pick<Population, 'groups' | 'trainCounts'>): number[] {
  const rare = new Set(rareClasses(population));
  const { trainCounts } = population;
  return indices(trainCounts.length).filter((label) => rare.has(label) || trainCounts[label] === 0);
}

/** @param rare As `rareOrEmpty` gives them. */
export function countMoves(
  moves: Iterable<{ from: number; to: number }>,
  rare: readonly number[],
): MoveCounts {
  const isRare = new Set(rare);
  const counts = { toRare: 0, betweenCommon: 0, fromRare: 0 };
  for (const move of moves) counts[kindOfMove(move, isRare)]++;
  return counts;
}

export function totalMoves({ toRare, betweenCommon, fromRare }: MoveCounts): number {
  return toRare + betweenCommon + fromRare;
}
