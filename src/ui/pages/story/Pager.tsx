import { LESSONS } from '../../../experiment/lessons/lessons';
import { LESSON_NAMES } from '../../../experiment/lessons/scenes';
import { goTo, type Place, placeBeside, STORY_LENGTH } from '../../state/story';
import { PlaceLink } from './parts/PlaceLink';
import { STEPS } from './steps/steps';

const STEP_LINKS = STEPS.map(({ name }, at): [Place, string] => [at + 1, `Step ${at + 1}: ${name}`]);
const LESSON_LINKS = LESSON_NAMES.map((name): [Place, string] => [name, `Lesson: ${LESSONS[name].title}`]);

export function Progress({ place }: { place: Exclude<Place, undefined> }) {
  const isLesson = typeof place === 'string';
  const links = isLesson ? LESSON_LINKS : STEP_LINKS;
  const count = `${links.findIndex(([to]) => to === place) + 1} of ${links.length}`;
  return (
    <nav className="story-progress" aria-label={isLesson ? 'Lessons' : 'Steps'}>
      <p>
        {isLesson ? 'Lesson' : 'Step'} {count}
      </p>
      {isLesson ? <PlaceLink to={1}>The story</PlaceLink> : <PlaceLink to={STORY_LENGTH}>Lessons</PlaceLink>}
      <div>
        {links.map(([to, name]) => (
          <PlaceLink
            key={to}
            className="story-notch"
            to={to}
            title={name}
            aria-label={name}
            aria-current={to === place ? 'step' : undefined}
          />
        ))}
      </div>
    </nav>
  );
}

export function Pager({ place }: { place: Place }) {
  const isFirst = place === undefined || place === 1;
  return (
    <div className="story-pager">
      <button type="button" aria-disabled={isFirst} onClick={() => isFirst || goTo(placeBeside(place, -1))}>
        Back
      </button>
      <button type="button" className="primary" onClick={() => goTo(placeBeside(place, 1))}>
        Next
      </button>
      {place !== undefined && <PlaceLink to={undefined}>Open this run in the Lab</PlaceLink>}
    </div>
  );
}
