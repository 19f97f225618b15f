/** The state of the dialog that opens files. */
import { create } from 'zustand';
import type { OwnFile } from '../../state/files/own-file';
import type { Preview } from '../../state/files/preview';
import type { Progress } from '../../state/store';

/** A table that is being looked at, and has changed nothing yet. */
export interface Draft {
  file: OwnFile;
  preview: Preview;
  /** False from a correction until the preview shows it. */
  isCurrent: boolean;
}

export interface Opening {
  isShown: boolean;
  isDragging: boolean;
  progress?: Progress;
  problem?: string;
  draft?: Draft;
}

export const useOpening = create<Opening>(() => ({ isShown: false, isDragging: false }));

export function showOpenDialog(): void {
  useOpening.setState({ isShown: true });
}
