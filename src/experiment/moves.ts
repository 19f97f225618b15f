/** Where the changed labels went. */

export interface MoveCounts {
  /** From any class, another rare one included. */
  toRare: number;
  betweenCommon: number;
  /** To a class that is not rare. */
  fromRare: number;
}

export function countMoves(
  moves: Iterable<{ from: number; to: number }>,
  rare: readonly number[],
): MoveCounts {
  const isRare = new Set(rare);
  const counts = { toRare: 0, betweenCommon: 0, fromRare: 0 };
  for (const { from, to } of moves)
    counts[isRare.has(to) ? 'toRare' : isRare.has(from) ? 'fromRare' : 'betweenCommon']++;
  return counts;
}

export function totalMoves({ toRare, betweenCommon, fromRare }: MoveCounts): number {
  return toRare + betweenCommon + fromRare;
}
