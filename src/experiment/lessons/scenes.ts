/** The lessons' settings, apart from their words, as every link is checked against them. */
import { type Choices, differsBeyondTau, type Experiment } from '../settings/experiment';
import { resolve } from '../settings/schema';

/** By their `view.lesson`, in the order taught. Stored links hold these settings, so they must not change. */
export const SCENES = {
  'rare-class': { 'data.source': 'moons' },
  'long-tail': { 'data.source': 'long-tail' },
  absent: { 'data.source': 'moons', 'clients.count': 20, 'clients.alpha': 0.15 },
  disagree: { 'data.source': 'moons', 'imbalance.ratio': 4, 'relabel.tau': 15 },
  'no-z': { 'relabel.rule': 'no-z' },
  harm: { 'data.source': 'moons', 'imbalance.ratio': 3, 'clients.alpha': 100, 'relabel.tau': 50 },
  'too-early': { 'imbalance.ratio': 3, 'relabel.round': 0, 'relabel.tau': 30 },
  rivals: {},
  privacy: {
    'data.source': 'moons',
    'algorithm.name': 'dp-fedavg',
    'algorithm.clip': 0.05,
    'algorithm.noise': 1,
  },
} satisfies Record<string, Choices>;

export type LessonName = keyof typeof SCENES;

export const LESSON_NAMES = Object.keys(SCENES) as LessonName[];

export function lessonNamed(name: string | undefined): LessonName | undefined {
  return LESSON_NAMES.find((known) => known === name);
}

/** Whether an experiment is a lesson's scene, at any τ and seed. */
export function isSceneOf(name: LessonName, experiment: Experiment): boolean {
  const { seed, engine, clients } = experiment;
  // Links of format version 1 deal the same scene out by their own rule.
  const scene = resolve({ ...SCENES[name], 'clients.split': clients.split, seed, engine });
  return !differsBeyondTau(scene, experiment);
}
