/** A changed label, and the three kinds of them. */

export interface Move {
  /** Its row in the training set. */
  sample: number;
  client: number;
  /** Its row on that client. */
  row: number;
  from: number;
  to: number;
}

export type MoveKind = 'toRare' | 'betweenCommon' | 'fromRare';

/** A move from one rare class to another is `toRare`. */
export function kindOfMove({ from, to }: Pick<Move, 'from' | 'to'>, rare: ReadonlySet<number>): MoveKind {
  return rare.has(to) ? 'toRare' : rare.has(from) ? 'fromRare' : 'betweenCommon';
}
