/** The page's state. Panels read it here and change it through actions.ts; jobs/ does the work. */
import { create } from 'zustand';
import type { Choices, Experiment } from '../../experiment/settings/experiment';
import { resolve } from '../../experiment/settings/schema';
import type { Frame, SweepPoint } from './frame';
import type { Progress } from './jobs/runner';
import { DEFAULT_VIEW, type View } from './view';

export type { Progress };

export interface Notice {
  /** A newer notice on a topic replaces the older one. */
  topic: string;
  text: string;
  action?: { label: string; run(): void };
  /** It speaks of the settings in force, and goes when they change by more than τ. */
  isAboutSettings?: boolean;
}

/** The parts of a round. `relabel` follows the merge that makes the model of the re-labelling round. */
export type Phase = 'send' | 'train' | 'return' | 'merge' | 'relabel';

export interface State {
  choices: Choices;
  /** What is asked for. `frame.experiment` is what is shown, and may lag behind. */
  experiment: Experiment;
  view: View;
  /** Counts the times that `auto` has come to prefer another engine. */
  engineVerdicts: number;

  frame?: Frame;
  sweep: SweepPoint[];
  /** Values of τ at which training diverged. */
  divergedTaus: number[];
  /** True while anything on screen waits for a job. */
  busy: boolean;
  progress?: Progress;
  stopped: boolean;
  failure?: { message: string; canRetry: boolean };
  engine: { name: 'simd' | 'webgpu'; workers: number; why: string };

  playing: boolean;
  /** The round that is being played in slow motion, and how far it has got. */
  slowRound?: { round: number; phase: Phase };
  /** The training sample under the pointer, in any panel. */
  hovered?: number;
  settingsOpen: boolean;
  /** The panel that is in its large form for a moment, to have its picture taken. */
  exportedPanel?: string;
  notices: Notice[];
}

export const useStore = create<State>(() => ({
  choices: {},
  experiment: resolve({}),
  view: DEFAULT_VIEW,
  engineVerdicts: 0,
  sweep: [],
  divergedTaus: [],
  busy: true,
  stopped: false,
  engine: { name: 'simd', workers: 0, why: 'starting' },
  playing: false,
  settingsOpen: false,
  notices: [],
}));

export const { getState, setState, subscribe } = useStore;
