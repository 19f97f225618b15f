/** The story's steps in order, by their ids. An id never changes its meaning, since links hold it. */
export const STEP_IDS = [
  'motive',
  'alone',
  'round',
  'outvoted',
  'flip',
  'belief',
  'z',
  'threshold',
  'chance',
  'why',
  'cost',
  'onward',
] as const;

export type StepId = (typeof STEP_IDS)[number];

/** What each number in a link opens, from 1. When a step goes, its number opens the nearest; none is ever reused. */
const NUMBERED: StepId[] = [
  'motive',
  'alone',
  'round',
  'outvoted',
  'flip',
  'belief',
  'z',
  'threshold',
  'chance',
  'why',
  'cost',
  'onward',
];

export function stepNamed(text: string): StepId | undefined {
  if (/^\d+$/.test(text)) return NUMBERED[Math.min(Math.max(Number(text), 1), NUMBERED.length) - 1];
  return STEP_IDS.find((id) => id === text);
}

/** Its number where that is also its place, as the page shows it. */
export function nameOfStep(id: StepId): string {
  const at = STEP_IDS.indexOf(id);
  return NUMBERED[at] === id ? String(at + 1) : id;
}
