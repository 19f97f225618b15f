/** Experiments that each make one point. lessons.test.ts checks every claim on every seed below CHECKED_SEEDS. */
import { type Choices, differsBeyondTau, type Experiment } from './settings/experiment';
import { resolve } from './settings/schema';

export const CHECKED_SEEDS = 5;

export interface Lesson {
  title: string;
  /** What it answers, for the menu. */
  question: string;
  choices: Choices;
  /** The client that makes the point best, on seed 0. */
  client?: number;
  /** It names its τ, so that it stays true while the slider is elsewhere. */
  notice: string;
}

/** By their `view.lesson` in links. */
export const LESSONS: Record<string, Lesson> = {
  'rare-class': {
    title: 'A rare class',
    question: 'What does re-labelling buy, and at what price?',
    choices: { 'data.source': 'moons' },
    notice:
      'At τ = 5%, under 4% of the labels change, yet the rare moon gains more than 20 points and the common one loses fewer than 5.',
  },
  'long-tail': {
    title: 'A long tail',
    question: 'Who gains when classes thin out by degrees?',
    choices: { 'data.source': 'long-tail' },
    notice:
      'No client is told which classes are rare. Still, at τ = 5% the tail gains more than 5 points, the medium classes gain too, and the head loses fewer than 5.',
  },
  absent: {
    title: 'Clients that lack the rare class',
    question: 'Can a client help a class that it has never seen?',
    choices: { 'data.source': 'moons', 'clients.count': 20, 'clients.alpha': 0.15 },
    client: 6,
    notice:
      'Most clients have no B at all. The shared model knows B for them, and at τ = 5% they make over a third of the new labels.',
  },
  disagree: {
    title: 'Local and global imbalance disagree',
    question: 'What if the rare class is common on some clients?',
    choices: { 'data.source': 'moons', 'imbalance.ratio': 4, 'relabel.tau': 15 },
    client: 8,
    notice:
      'A client that holds more of rare B than of A turns B into A at τ = 15%. The other clients outweigh it, and B still gains more than 5 points.',
  },
  'no-z': {
    title: 'No z-scores',
    question: 'Why not use the posteriors as they are?',
    choices: { 'relabel.rule': 'no-z' },
    notice:
      "With ρ = Q · ϖ, the model's own bias decides who is re-labelled. The rare classes gain less than half of what the full method gives them at τ = 5%.",
  },
  harm: {
    title: 'Too much does harm',
    question: 'Can the boundary be pushed too far?',
    choices: { 'data.source': 'moons', 'imbalance.ratio': 3, 'clients.alpha': 100, 'relabel.tau': 50 },
    notice:
      'The imbalance is mild and τ = 50% overshoots the dotted ideal: the common moon loses more than the rare one gains, so overall accuracy falls.',
  },
  'too-early': {
    title: 'Too early does harm',
    question: 'What if the model knows nothing yet?',
    choices: { 'imbalance.ratio': 3, 'relabel.round': 0, 'relabel.tau': 30 },
    notice:
      'An untrained model picks the samples, and their false labels stay for good: at τ = 30% overall accuracy falls. With the re-labelling at round 30, it rises.',
  },
};

/** The named lesson, if its sentence speaks of this experiment. */
export function lessonInForce(name: string | undefined, experiment: Experiment): Lesson | undefined {
  const { seed, engine } = experiment;
  if (name === undefined || !Object.hasOwn(LESSONS, name) || seed >= CHECKED_SEEDS) return undefined;
  const lesson = LESSONS[name];
  // Links of format version 1 deal the same scene out by their own rule.
  const split: Choices = experiment.clients.split === 'cut' ? { 'clients.split': 'cut' } : {};
  const scene = resolve({ ...lesson.choices, ...split, seed, engine });
  return differsBeyondTau(scene, experiment) ? undefined : lesson;
}
