import { lessonInForce } from '../../../experiment/lessons';
import { IconButton } from '../../kit/IconButton';
import { setView } from '../../state/actions';
import { useStore } from '../../state/store';

export default function LessonNote() {
  const lesson = useStore(({ view, experiment }) => lessonInForce(view.lesson, experiment));
  if (!lesson) return null;
  return (
    <section className="lesson-note" aria-label="Lesson">
      <p role="status">
        <strong>{lesson.title}.</strong> {lesson.notice}
      </p>
      <IconButton icon="close" label="Close the lesson" onClick={() => setView({ lesson: undefined })} />
    </section>
  );
}
