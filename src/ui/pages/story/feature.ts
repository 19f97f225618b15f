import { showsSlide } from '../../features/stage/present';
import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';
import { getState, subscribe } from '../../state/store';
import { settleLesson } from '../../state/story';

export const feature: Feature = {
  page: {
    name: 'story',
    title: 'Story',
    Content: lazy(() => import('./StoryPage')),
    // On a projector the Lab too is a slide.
    takesOver: showsSlide,
  },
  start() {
    settleLesson(getState());
    subscribe(settleLesson);
  },
};
