/** The settings of lessons and exercises, apart from their words, as every link is checked against them. */
import { type Choices, differsBeyondTau, type Experiment } from '../settings/experiment';
import { resolve } from '../settings/schema';

// By their `view.lesson`, in the order taught. Stored links hold these settings, so they must not change.

const LESSON_SCENES = {
  'long-tail': { 'data.source': 'long-tail' },
  absent: { 'data.source': 'moons', 'clients.count': 20, 'clients.alpha': 0.15 },
  disagree: { 'data.source': 'moons', 'imbalance.ratio': 4, 'relabel.tau': 15 },
  'common-moves': {
    'data.source': 'long-tail',
    'imbalance.kind': 'step',
    'imbalance.ratio': 20,
    'relabel.tau': 20,
  },
  'too-early': { 'imbalance.ratio': 3, 'relabel.round': 0, 'relabel.tau': 30 },
  privacy: {
    'data.source': 'moons',
    'algorithm.name': 'dp-fedavg',
    'algorithm.clip': 0.05,
    'algorithm.noise': 1,
  },
} satisfies Record<string, Choices>;

const EXERCISE_SCENES = {
  'few-labels': { 'relabel.tau': 0 },
  random: { 'relabel.rule': 'random' },
  'no-z': { 'relabel.rule': 'no-z' },
  'too-rare': { 'imbalance.ratio': 200 },
  'on-paper': {},
} satisfies Record<string, Choices>;

export const SCENES = { ...LESSON_SCENES, ...EXERCISE_SCENES };

/** The story's step on harm: an imbalance so mild that a large τ overshoots. */
export const HARM_SCENE: Choices = { 'data.source': 'moons', 'imbalance.ratio': 3, 'clients.alpha': 100 };

export type LessonName = keyof typeof LESSON_SCENES;
export type ExerciseName = keyof typeof EXERCISE_SCENES;
export type SceneName = LessonName | ExerciseName;

export const LESSON_NAMES = Object.keys(LESSON_SCENES) as LessonName[];
export const EXERCISE_NAMES = Object.keys(EXERCISE_SCENES) as ExerciseName[];

export const isLesson = (name: string): name is LessonName => Object.hasOwn(LESSON_SCENES, name);

/** A lesson or an exercise. */
export function lessonNamed(name: string | undefined): SceneName | undefined {
  return [...LESSON_NAMES, ...EXERCISE_NAMES].find((known) => known === name);
}

/** At any τ and seed. */
function matches(scene: Choices, experiment: Experiment): boolean {
  const { seed, engine, clients } = experiment;
  // Links of format version 1 deal the same scene out by their own rule.
  return !differsBeyondTau(resolve({ ...scene, 'clients.split': clients.split, seed, engine }), experiment);
}

export const isSceneOf = (name: SceneName, experiment: Experiment) => matches(SCENES[name], experiment);
export const isHarmScene = (experiment: Experiment) => matches(HARM_SCENE, experiment);
