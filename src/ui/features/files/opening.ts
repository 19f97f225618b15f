/** The state of the dialog that opens files, and every way in which it changes. */
import { create } from 'zustand';
import type { PlanSettings } from '../../../data/plan-settings';
import type { Choices } from '../../../experiment/settings/experiment';
import type { OwnFile } from '../../state/files/own-file';
import type { Preview } from '../../state/files/preview';
import type { Reader } from '../../state/files/reader';
import type { Progress } from '../../state/store';

/** Files that are being opened, and have changed nothing yet. */
export interface Candidate {
  file: OwnFile;
  reader: Reader;
  /** Of an experiment file that came with them. */
  experiment?: Choices;
}

export interface Draft extends Candidate {
  preview: Preview;
  /** From a correction until the preview shows it. */
  pending?: PlanSettings;
}

export interface Opening {
  isShown: boolean;
  isDragging: boolean;
  progress?: Progress;
  problem?: string;
  draft?: Draft;
}

export const useOpening = create<Opening>(() => ({ isShown: false, isDragging: false }));

const NOTHING = { progress: undefined, problem: undefined, draft: undefined };

export function showOpenDialog(): void {
  useOpening.setState({ isShown: true });
}

export function hideOpenDialog(): void {
  useOpening.setState({ ...NOTHING, isShown: false });
}

export function showDragging(isDragging: boolean): void {
  if (isDragging !== useOpening.getState().isDragging) useOpening.setState({ isDragging });
}

/** Shows one of them in place of the others, or with none the invitation. */
export function showInDialog(shown: Pick<Opening, 'progress' | 'problem' | 'draft'> = {}): void {
  useOpening.setState({ ...NOTHING, ...shown, isShown: true });
}
