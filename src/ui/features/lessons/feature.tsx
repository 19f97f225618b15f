import './lessons.css';
import { lazy, Suspense, useState } from 'react';
import type { Feature } from '../../panels/plug-in';
import { useStore } from '../../state/store';
import { tourStep } from '../tour/control';

const LessonList = lazy(() => import('./LessonList'));
const LessonNote = lazy(() => import('./LessonNote'));

function LessonsMenu() {
  const [isWanted, setIsWanted] = useState(false);
  return (
    <>
      <button type="button" popoverTarget="lessons" onClick={() => setIsWanted(true)}>
        Lessons
      </button>
      <div id="lessons" popover="auto">
        <Suspense>{isWanted && <LessonList />}</Suspense>
      </div>
    </>
  );
}

/** The tour has the floor while it is open. */
function LessonBanner() {
  const isNamed = useStore(
    ({ view }) => 'lesson' in view && (view.page ?? 'lab') === 'lab' && !tourStep({ view }),
  );
  return isNamed && <LessonNote />;
}

export const feature: Feature = { slots: { toolbar: LessonsMenu, banner: LessonBanner } };
