import { LESSONS, type Lesson, lessonInForce } from '../../../experiment/lessons';
import { openExperiment } from '../../state/actions';
import { getState, useStore } from '../../state/store';

function open(name: string, { choices, client }: Lesson): void {
  const { engine } = getState().experiment;
  openExperiment(
    { ...choices, engine },
    { lesson: name, ...(client !== undefined && { client: String(client) }) },
  );
}

export default function LessonList() {
  const current = useStore(({ view, experiment }) => lessonInForce(view.lesson, experiment));
  return (
    <ul aria-label="Lessons">
      {Object.entries(LESSONS).map(([name, lesson]) => (
        <li key={name}>
          <button
            type="button"
            popoverTarget="lessons"
            popoverTargetAction="hide"
            aria-current={lesson === current || undefined}
            onClick={() => open(name, lesson)}
          >
            <b>{lesson.title}</b> <small>{lesson.question}</small>
          </button>
        </li>
      ))}
    </ul>
  );
}
