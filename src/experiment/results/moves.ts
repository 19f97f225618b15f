/** Where the changed labels went. */

export interface MoveCounts {
  /** From any class, another rare one included. */
  toRare: number;
  betweenCommon: number;
  /** To a class that is not rare. */
  fromRare: number;
}

export function kindOfMove(
  { from, to }: { from: number; to: number },
  rare: ReadonlySet<number>,
): keyof MoveCounts {
  return rare.has(to) ? 'toRare' : rare.has(from) ? 'fromRare' : 'betweenCommon';
}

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
