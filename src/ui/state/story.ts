/** Where the reader is in the story, and what they have done there. It is eager, as links, keys and timers all move them. */
import { create } from 'zustand';
import {
  EXERCISE_NAMES,
  isHarmScene,
  isSceneOf,
  LESSON_NAMES,
  lessonNamed,
  SCENES,
  type SceneName,
} from '../../experiment/lessons/scenes';
import type { Choices } from '../../experiment/settings/experiment';
import { type Link, readLink, writeLink } from '../../experiment/settings/link';
import { resolve } from '../../experiment/settings/schema';
import { dismiss, holdStill, notify, openChoices, setView } from './actions';
import { forkKey } from './freshness';
import { getState, type State, subscribe, useStore } from './store';
import { isStep, type SlideId, STEP_IDS, type StepId, stepNamed } from './story-steps';
import { changeView, leaving, type PageLink, type View } from './view';

/** `lab` stands for every page but the story's. */
export type Place = 'lab' | SlideId | SceneName;

export function placeOf({ view }: Pick<PageLink, 'view'>): Place {
  return view.page === 'story' ? (view.lesson ?? view.step ?? STEP_IDS[0]) : 'lab';
}

// What the reader has done. It stays in this tab's memory, and goes nowhere.

export interface Doings {
  isPooled?: boolean;
  hasPlayed?: boolean;
  /** Where the circle that counts labels was left. */
  circle?: { x: number; y: number };
  /** The class in whose row of a heatmap a sample was marked. */
  marked?: { sample: number; target: number };
  /** Of the step on harm, which has a scene of its own. */
  pushedTau?: number;
  /** The places whose task has been taken up, and those that now show their answer. */
  tried?: Place[];
  revealed?: Place[];
  /** To an exercise: the number of an option, or a slider's value. */
  guesses?: Partial<Record<Place, number>>;
  /** What was chosen on a step, of the keys that a link drops on leaving it. */
  views?: Partial<Record<Place, Partial<View>>>;
}

interface Reader {
  /** By `forkKey`, since a sample or a spot means nothing in another run. */
  doings: Record<string, Doings>;
  lessonTaus: Partial<Record<SceneName, number>>;
  isPlanning: boolean;
}

const NOTHING_DONE: Doings = {};
const useReader = create<Reader>(() => ({ doings: {}, lessonTaus: {}, isPlanning: false }));

export const doingsNow = (): Doings =>
  useReader.getState().doings[forkKey(getState().experiment)] ?? NOTHING_DONE;

export function useDoings(): Doings {
  const run = useStore(({ experiment }) => forkKey(experiment));
  return useReader(({ doings }) => doings[run] ?? NOTHING_DONE);
}

export function remember(change: Doings): void {
  const run = forkKey(getState().experiment);
  useReader.setState(({ doings }) => ({ doings: { ...doings, [run]: { ...doings[run], ...change } } }));
}

/** Adds the place on screen to one of the two lists, or takes it off. */
export function markAs(list: 'tried' | 'revealed', isSo = true): void {
  const place = placeOf(getState());
  const others = doingsNow()[list]?.filter((other) => other !== place) ?? [];
  remember({ [list]: isSo ? [...others, place] : others });
}

export function useIs(list: 'tried' | 'revealed'): boolean {
  const place = useStore(placeOf);
  return useDoings()[list]?.includes(place) ?? false;
}

export function guess(value: number): void {
  remember({ guesses: { ...doingsNow().guesses, [placeOf(getState())]: value } });
}

export const FIRST_PUSHED_TAU = 5;

/** Whether the slide on screen still keeps an answer back. */
export function hidesAnswer(): boolean {
  const place = placeOf(getState());
  const withAnswers: readonly Place[] = ['flip', 'cost', 'race', ...EXERCISE_NAMES];
  return withAnswers.includes(place) && !doingsNow().revealed?.includes(place);
}

export const forgetDoings = () => useReader.setState({ doings: {}, lessonTaus: {} });

export const useIsPlanning = () => useReader(({ isPlanning }) => isPlanning);
export const showTalkPlan = (isPlanning: boolean) => useReader.setState({ isPlanning });

// A lesson borrows the page's settings, and gives them back.

const SET_ASIDE_KEY = 'fedrela-lab:settings-before-lesson';
let setAside: Choices | undefined;

/** Also in the tab's storage, where the browser allows it, so that they outlast a reload in the lesson. */
function keepAside(choices: Choices): void {
  setAside = choices;
  try {
    sessionStorage.setItem(SET_ASIDE_KEY, writeLink({ choices, view: {} }));
  } catch {}
}

function keptAside(): Choices | undefined {
  try {
    const stored = setAside ? null : sessionStorage.getItem(SET_ASIDE_KEY);
    return stored === null ? setAside : readLink(stored).choices;
  } catch {}
}

const engineOf = ({ engine }: Choices): Choices => (engine === undefined ? {} : { engine });

/** The step on harm was a lesson once, and its old links hold that lesson's settings. */
function isBorrowed({ view, experiment }: State): boolean {
  if (view.page !== 'story') return false;
  return view.lesson ? isSceneOf(view.lesson, experiment) : view.step === 'cost' && isHarmScene(experiment);
}

/** The page's link, with the reader's settings in place of a lesson's. */
export function ownLink(state: State = getState()): PageLink {
  const { choices, view } = state;
  return { choices: isBorrowed(state) ? (keptAside() ?? engineOf(choices)) : choices, view };
}

// Going from place to place.

/** These steps follow one marked sample. */
const MARKING_STEPS: readonly Place[] = ['belief', 'z', 'threshold', 'chance', 'why'];
const keeperOf = (place: Place) => (MARKING_STEPS.includes(place) ? MARKING_STEPS[0] : place);

export function linkTo(place: Place, from: PageLink = ownLink()): PageLink {
  const view = changeView(leaving('slide', from.view), { page: place === 'lab' ? undefined : 'story' });
  const { doings, lessonTaus } = useReader.getState();
  const lesson = lessonNamed(place);
  if (lesson) {
    const tau = lessonTaus[lesson];
    const choices = { ...SCENES[lesson], ...engineOf(from.choices) };
    return {
      choices: tau === undefined ? choices : { ...choices, 'relabel.tau': tau },
      view: { ...view, lesson },
    };
  }
  const kept = doings[forkKey(resolve(from.choices))]?.views?.[keeperOf(place)];
  return { choices: from.choices, view: changeView(view, { ...kept, step: stepNamed(place) }) };
}

export function openLink({ choices, view }: PageLink): void {
  holdStill();
  openChoices(choices, view);
}

export const goTo = (place: Place) => openLink(linkTo(place));

/** All that a talk can hold, in the order taught. */
export const TALK_PLACES: readonly Place[] = ['lab', ...STEP_IDS, ...LESSON_NAMES, ...EXERCISE_NAMES];
const READING_ORDER: readonly Place[] = [...STEP_IDS, 'contents', ...LESSON_NAMES, ...EXERCISE_NAMES];

/** What `view.talk` lists, each once; everything if it lists nothing that is known. The QR code comes last. */
export function talkOf({ talk = [] }: View): Place[] {
  const known = talk.flatMap((name) => TALK_PLACES.find((place) => place === name) ?? []);
  return [...new Set(known.length > 0 ? known : TALK_PLACES), 'join'];
}

/** In the talk while it is presented, and else in the story. Undefined at either end. */
export function placeBeside({ view }: Pick<PageLink, 'view'>, by: 1 | -1): Place | undefined {
  const order = view.present ? talkOf(view) : READING_ORDER;
  const at = order.indexOf(placeOf({ view }));
  if (at < 0) return order[0];
  return order[at + by] ?? (by === 1 && !view.present ? 'contents' : undefined);
}

// Older links, and links that were edited by hand.

/** For each `view.tour`, from 1, and for each lesson that the story has taken in: the step that tells the same. */
const STEP_OF_TOUR = [1, 4, 6, 7, 8, 9, 10, 11];
const STEP_OF_LESSON = new Map<string, StepId>([
  ['rare-class', 'why'],
  ['harm', 'cost'],
  ['rivals', 'race'],
]);

/** Older links open the tour or a lesson over the Lab. */
export function upgradeView({ choices, view: { tour, ...view } }: Link): Link['view'] {
  const { lesson, round, ...rest } = view;
  const step = STEP_OF_TOUR[Number(tour) - 1] ?? STEP_OF_LESSON.get(lesson);
  const page = view.page ?? 'lab';
  if (step)
    return { ...(['lab', 'story'].includes(page) ? { ...rest, page: 'story' } : view), step: `${step}` };
  const name = lessonNamed(lesson);
  return page === 'lab' && name && isSceneOf(name, resolve(choices)) ? { ...view, page: 'story' } : view;
}

function offerLesson(name: SceneName): void {
  const run = () => {
    dismiss('lesson');
    goTo(name);
  };
  const text = 'This link names a lesson, but its settings are not those of the lesson.';
  notify({ topic: 'lesson', text, action: { label: 'Open the lesson', run } });
}

function followReader(now: State, before: State): void {
  const { view, experiment } = now;
  if (view === before.view && experiment === before.experiment) return;
  const place = placeOf(now);
  if (isStep(place)) {
    const { client, sample, round } = view;
    remember({ views: { ...doingsNow().views, [keeperOf(place)]: { client, sample, round } } });
  }
  const [borrows, borrowed] = [isBorrowed(now), isBorrowed(before)];
  // Before the first frame, the earlier state is only the page's blank start.
  if (borrows && !borrowed && before.frame) keepAside(before.choices);
  if (borrows && view.lesson) {
    const lessonTaus = { ...useReader.getState().lessonTaus, [view.lesson]: experiment.relabel.tau };
    useReader.setState({ lessonTaus });
  }
  if (place !== 'lab') return;
  // A tab of the header changes the page and nothing else.
  const isByTab = borrowed && view.lesson === before.view.lesson && view.step === before.view.step;
  if (isByTab && experiment === before.experiment) {
    openChoices(ownLink(before).choices, changeView(view, { lesson: undefined }));
  } else if (view.lesson) {
    setView({ lesson: undefined });
    if (!isSceneOf(view.lesson, experiment)) offerLesson(view.lesson);
  }
}

// Ahead of the address bar, so that leaving a lesson is one step of the browser's history.
subscribe(followReader);
