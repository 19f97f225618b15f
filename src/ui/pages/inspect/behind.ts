/** The samples behind a cell: the test samples whose fate changed, and the moves that may have caused it. */
import { group } from 'd3-array';
import { kindOfMove, type MoveKind } from '../../../relabel/moves';
import type { Veto } from '../../../relabel/veto';
import type { DrawnMove } from '../../state/moves';
import type { Cell } from './matrix';

const KINDS: MoveKind[] = ['toRare', 'betweenCommon', 'fromRare'];

/** Rows of the test set. `wrong` ones are so under both arms. */
export type Fates = Record<'broken' | 'fixed' | 'wrong', number[]>;

/** Off the diagonal, of the samples that either arm puts in the cell. On it, of the whole class. */
export function fatesIn(
  { row: label, column }: Cell,
  labels: Uint16Array,
  before: Uint16Array,
  after: Uint16Array,
): Fates {
  const fates: Fates = { broken: [], fixed: [], wrong: [] };
  for (let row = 0; row < labels.length; row++) {
    if (labels[row] !== label || (label !== column && before[row] !== column && after[row] !== column))
      continue;
    const [was, is] = [before[row] === label, after[row] === label];
    if (!was || !is) fates[was ? 'broken' : is ? 'fixed' : 'wrong'].push(row);
  }
  return fates;
}

/** Moves that one veto forbids. */
export interface MoveSet {
  veto: Veto;
  moves: DrawnMove[];
}

export function movesByKind(moves: DrawnMove[], rare: readonly number[]): MoveSet[] {
  const isRare = new Set(rare);
  const byKind = group(moves, (move) => kindOfMove(move, isRare));
  return KINDS.map((kind) => ({ veto: { by: 'kind', kind }, moves: byKind.get(kind) ?? [] }));
}

/** Off the diagonal, both ways between its two classes. On it, all that leave or enter the class, the largest first. */
export function movesIn({ row, column }: Cell, moves: DrawnMove[]): MoveSet[] {
  const between = (from: number, to: number, among: DrawnMove[]): MoveSet => ({
    veto: { by: 'move', from, to },
    moves: among.filter((move) => move.from === from && move.to === to),
  });
  if (row !== column) return [between(row, column, moves), between(column, row, moves)];
  const own = moves.filter(({ from, to }) => from === row || to === row);
  return [...group(own, ({ from, to }) => `${from} ${to}`).values()]
    .sort((a, b) => b.length - a.length)
    .map((some) => between(some[0].from, some[0].to, some));
}
