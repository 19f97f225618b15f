/**
 * The story's steps in order, by their ids. A link names a step by its number here, and a talk by its id, so
 * each number must go on opening the step that is nearest to what it always told.
 */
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
  'race',
] as const;

export type StepId = (typeof STEP_IDS)[number];

/** `view.step` also names two slides that are no steps: the list of everything, and a talk's QR code. */
const SLIDE_IDS = [...STEP_IDS, 'contents', 'join'] as const;

export type SlideId = (typeof SLIDE_IDS)[number];

export const isStep = (id: string): id is StepId => STEP_IDS.some((step) => step === id);

export function stepNamed(text: string): SlideId | undefined {
  if (/^\d+$/.test(text)) return STEP_IDS[Math.min(Math.max(Number(text), 1), STEP_IDS.length) - 1];
  return SLIDE_IDS.find((id) => id === text);
}

export function nameOfStep(id: SlideId): string {
  return isStep(id) ? String(STEP_IDS.indexOf(id) + 1) : id;
}
