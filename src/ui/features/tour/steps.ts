/** The tour's script: what each step shows, points at and says. */
import type { Experiment } from '../../../experiment/settings/experiment';
import type { Frame } from '../../state/frame';
import type { Subject } from './subject';
import { type Told, tellBaseline, tellBoundary, tellCost, tellSplit } from './tell-run';
import { tellPosteriors, tellThreshold, tellWeight, tellZScores } from './tell-sample';

export type Step = {
  /** tour.css outlines these and fades the other pictures. A small screen scrolls to the first. */
  panels: string[];
  /** The heatmap to outline, by its `data-stage`. */
  stage?: string;
  /** Left out, the last. */
  round?(experiment: Experiment): number;
  /** A button that plays training from this round, or tries this τ. */
  replayFrom?(experiment: Experiment): number;
  tryTau?: number;
} & ({ tell(frame: Frame): Told } | { tellOf(frame: Frame, subject: Subject): Told });

const fork = ({ relabel }: Experiment) => relabel.round;
const beforeFork = (experiment: Experiment) => Math.max(fork(experiment) - 1, 0);

export const STEPS: Step[] = [
  { panels: ['clients'], round: beforeFork, tell: tellSplit },
  { panels: ['boundary', 'per-class'], round: beforeFork, tell: tellBaseline },
  { panels: ['reallocator'], stage: 'posterior', round: beforeFork, tellOf: tellPosteriors },
  { panels: ['reallocator', 'boundary'], stage: 'z', round: beforeFork, tellOf: tellZScores },
  { panels: ['reallocator', 'boundary'], stage: 'squashed', round: fork, tryTau: 15, tellOf: tellThreshold },
  { panels: ['reallocator', 'clients'], stage: 'weight', round: fork, tellOf: tellWeight },
  { panels: ['boundary', 'by-round'], replayFrom: fork, tell: tellBoundary },
  { panels: ['per-class', 'by-tau'], tryTau: 30, tell: tellCost },
];
