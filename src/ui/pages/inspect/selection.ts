/** What the panels share: the chosen cell, and the moves of the arm under inspection. */
import { useMemo } from 'react';
import { treatmentOf } from '../../../federation/treatment';
import { setView } from '../../state/actions';
import { useFileArm } from '../../state/label-file';
import { type DrawnMove, drawnMoves } from '../../state/moves';
import { liveExperiment, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { below } from '../../state/view';
import type { Cell } from './matrix';

const NONE: DrawnMove[] = [];

/** One pair of classes, in the matrix of mistakes and that of moves alike. A class by itself is on the diagonal. */
export function useCell(): Cell | undefined {
  const classes = usePopulation().trainCounts.length;
  const [row, column] = (useStore(({ view }) => view.cell) ?? []).map((label) => below(classes, label));
  return useMemo(
    () => (row === undefined || column === undefined ? undefined : { row, column }),
    [row, column],
  );
}

export function selectCell(cell: Cell | undefined): void {
  setView({ cell: cell && [cell.row, cell.column], sample: undefined });
  // On a narrow screen its samples lie below the fold.
  if (cell && matchMedia('(width < 72rem)').matches)
    requestAnimationFrame(() =>
      document.querySelector('[data-panel="samples"]')?.scrollIntoView({ block: 'nearest' }),
    );
}

/** They follow the settings at once, ahead of the retraining. */
export function useMoves(): DrawnMove[] {
  const file = useFileArm();
  return useStore((state) =>
    state.frame?.fedrela
      ? drawnMoves(state.frame, file?.treatment ?? treatmentOf(liveExperiment(state)))
      : NONE,
  );
}
