import { EXERCISE_NAMES, isLesson, LESSON_NAMES, lessonNamed } from '../../../experiment/lessons/scenes';
import { getState, useStore } from '../../state/store';
import {
  goTo,
  hidesAnswer,
  linkTo,
  markAs,
  openLink,
  type Place,
  placeBeside,
  placeOf,
  talkOf,
  useDoings,
} from '../../state/story';
import { isStep, STEP_IDS } from '../../state/story-steps';
import type { View } from '../../state/view';
import { PlaceLink } from './parts/PlaceLink';
import { titleOf } from './titles';

/** The row of places that this one is counted in. */
function seriesOf(place: Place, view: View): [noun: string, places: readonly Place[]] | undefined {
  if (view.present && talkOf(view).includes(place)) return ['Slide', talkOf(view)];
  if (isStep(place)) return ['Step', STEP_IDS];
  if (isLesson(place)) return ['Lesson', LESSON_NAMES];
  return lessonNamed(place) && ['Exercise', EXERCISE_NAMES];
}

export function Progress({ place }: { place: Place }) {
  const [noun, places = []] =
    seriesOf(
      place,
      useStore(({ view }) => view),
    ) ?? [];
  return (
    <nav className="story-progress" aria-label="Progress">
      <p>{noun && `${noun} ${places.indexOf(place) + 1} of ${places.length}`}</p>
      {place !== 'contents' && <PlaceLink to="contents">Contents</PlaceLink>}
      <div>
        {places.map((to, at) => (
          <PlaceLink
            key={to}
            className="story-notch"
            to={to}
            title={titleOf(to)}
            aria-label={`${noun} ${at + 1}: ${titleOf(to)}`}
            aria-current={to === place ? 'step' : undefined}
          />
        ))}
      </div>
    </nav>
  );
}

function Turn({ by, children }: { by: 1 | -1; children: string }) {
  const to = useStore((state) => placeBeside(state, by));
  // Whoever has pushed τ has met a question, and should not pass its answer by.
  const hasPushed = useDoings().pushedTau !== undefined;
  const turn = () => {
    if (by === 1 && hasPushed && placeOf(getState()) === 'cost' && hidesAnswer()) markAs('revealed');
    else if (to) goTo(to);
  };
  return (
    <button
      type="button"
      className={by === 1 ? 'primary story-next' : 'story-back'}
      aria-disabled={!to}
      onClick={turn}
    >
      {children}
    </button>
  );
}

export function Pager() {
  const [choices, view] = [useStore((state) => state.choices), useStore((state) => state.view)];
  return (
    <div className="story-pager">
      <Turn by={-1}>Back</Turn>
      <Turn by={1}>Next</Turn>
      {/* The one way out of a lesson that keeps its settings. */}
      <button type="button" className="link" onClick={() => openLink(linkTo('lab', { choices, view }))}>
        {view.lesson ? 'Take this scene to the Lab' : 'Open your run in the Lab'}
      </button>
    </div>
  );
}
