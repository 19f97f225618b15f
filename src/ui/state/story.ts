/** Where the reader is in the story and its lessons. It is eager and small, as links, keys and timers all move them. */
import {
  isSceneOf,
  LESSON_NAMES,
  type LessonName,
  lessonNamed,
  SCENES,
} from '../../experiment/lessons/scenes';
import type { Choices } from '../../experiment/settings/experiment';
import type { Link } from '../../experiment/settings/link';
import { resolve } from '../../experiment/settings/schema';
import { dismiss, holdStill, notify, openChoices, setView } from './actions';
import { getState, type State } from './store';
import { STEP_IDS } from './story-steps';
import { changeView, leaving, type PageLink } from './view';

export const STORY_LENGTH = STEP_IDS.length;

/** For each `view.tour` of older links, from 1, the step that tells the same. */
const STEP_OF_TOUR = [1, 4, 6, 7, 8, 9, 10, 11];

/** The settings that the story was being told on, while a lesson has replaced them. */
let storyChoices: Choices | undefined;

/** A step from 1, a lesson, or neither on another page. */
export type Place = number | LessonName | undefined;

export function placeOf({ view }: Pick<PageLink, 'view'>): Place {
  if (view.page !== 'story') return undefined;
  return view.lesson ?? STEP_IDS.indexOf(view.step ?? STEP_IDS[0]) + 1;
}

/** Older links open the tour or a lesson over the Lab. */
export function upgradeView({ choices, view: { tour, ...view } }: Link): Link['view'] {
  const step = STEP_OF_TOUR[Number(tour) - 1];
  const isOnLab = (view.page ?? 'lab') === 'lab';
  const { lesson, round, ...rest } = view;
  if (step) return isOnLab ? { ...rest, page: 'story', step: String(step) } : { ...view, step: String(step) };
  const name = lessonNamed(lesson);
  return isOnLab && name && isSceneOf(name, resolve(choices)) ? { ...view, page: 'story' } : view;
}

/** Undefined is the Lab. */
export function linkTo(place: Place, from: PageLink = getState()): PageLink {
  const view = changeView(leaving('slide', from.view), { page: undefined });
  const engine: Choices = 'engine' in from.choices ? { engine: from.choices.engine } : {};
  if (place === undefined) return { choices: from.choices, view };
  if (typeof place === 'string')
    return { choices: { ...SCENES[place], ...engine }, view: { ...view, page: 'story', lesson: place } };
  const choices = typeof placeOf(from) === 'string' ? (storyChoices ?? engine) : from.choices;
  return { choices, view: { ...view, page: 'story', step: STEP_IDS[place - 1] } };
}

export function goTo(place: Place): void {
  const { choices, view } = linkTo(place);
  if (typeof placeOf(getState()) !== 'string') storyChoices = getState().choices;
  holdStill();
  openChoices(choices, view);
}

/** The Lab, the steps and then the lessons. Past the last comes the Lab again. */
export function placeBeside(place: Place, by: 1 | -1): Place {
  const order: Place[] = [
    undefined,
    ...Array.from({ length: STORY_LENGTH }, (_, at) => at + 1),
    ...LESSON_NAMES,
  ];
  return order[order.indexOf(place) + by];
}

/** Off the story's page a lesson is dropped, or a reload would bring it back. One whose settings are missing is offered. */
export function settleLesson({ view, experiment }: State): void {
  if (view.page === 'story' || view.lesson === undefined) return;
  const name = view.lesson;
  setView({ lesson: undefined });
  if (isSceneOf(name, experiment)) return;
  const run = () => {
    dismiss('lesson');
    goTo(name);
  };
  const text = 'This link names a lesson, but its settings are not those of the lesson.';
  notify({ topic: 'lesson', text, action: { label: 'Open the lesson', run } });
}
