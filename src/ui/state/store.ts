/** The page's state. Panels read it here and change it through actions.ts; session.ts does the work. */
import { create } from 'zustand';
import type { Choices, Experiment } from '../../experiment/settings/experiment';
import { resolve } from '../../experiment/settings/schema';
import type { Frame, SweepPoint } from './frame';

export interface Progress {
  /** Such as "Training the shared rounds". */
  doing: string;
  /** From 0 to 1. */
  share: number;
  secondsLeft?: number;
}

export interface Notice {
  /** A newer notice on a topic replaces the older one. */
  topic: string;
  text: string;
  action?: { label: string; run(): void };
}

/** The parts of a round. `relabel` follows the merge that makes the model of the re-labelling round. */
export type Phase = 'send' | 'train' | 'return' | 'merge' | 'relabel';

export interface State {
  choices: Choices;
  /** What is asked for. `frame.experiment` is what is shown, and may lag behind. */
  experiment: Experiment;
  /** The link's `view.*` keys, such as `page`, `client`, `sample`, `pair` and `round`. */
  view: Readonly<Record<string, string>>;
  /** Counts requests to go on after a stop or a failure. */
  retries: number;

  frame?: Frame;
  sweep: SweepPoint[];
  /** True until the frame is final for what is asked. */
  busy: boolean;
  /** Trainings beside the run, such as a rival's, that the page on view still waits for. */
  sideJobs: number;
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
  view: {},
  retries: 0,
  sweep: [],
  busy: true,
  sideJobs: 0,
  stopped: false,
  engine: { name: 'simd', workers: 0, why: 'starting' },
  playing: false,
  settingsOpen: false,
  notices: [],
}));

export const { getState, setState, subscribe } = useStore;

/** A whole number from the view, if it is there and below `limit`. */
export function viewIndex(text: string | undefined, limit = Infinity): number | undefined {
  return text !== undefined && /^\d+$/.test(text) && Number(text) < limit ? Number(text) : undefined;
}
