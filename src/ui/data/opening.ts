/** The state of the dialog that opens files. All that acts on it is loaded on first use. */
import { create } from 'zustand';
import { notify } from '../state/actions';
import type { Progress } from '../state/store';
import type { OwnFile } from './own-file';
import type { Preview } from './preview';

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
  /** Counts changes to the remembered files. */
  changes: number;
}

export const useOpening = create<Opening>(() => ({ isShown: false, isDragging: false, changes: 0 }));

export function showOpenDialog(): void {
  useOpening.setState({ isShown: true });
}

export function withOpener(use: (opener: typeof import('./open-files')) => void): void {
  import('./open-files').then(use, () =>
    notify({
      topic: 'file',
      text: 'The part of the app that opens files could not be downloaded. Check the connection and reload.',
    }),
  );
}
