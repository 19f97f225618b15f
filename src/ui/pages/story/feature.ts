import { showsSlide } from '../../features/stage/present';
import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';
import { subscribe } from '../../state/store';
import { dropLessonOffStory } from '../../state/story';
import { shared } from './parts/shared-lab';

export const feature: Feature = {
  page: {
    name: 'story',
    title: 'Story',
    Content: lazy(() => import('./StoryPage')),
    // On a projector the Lab too is a slide.
    takesOver: showsSlide,
  },
  start(lab) {
    shared.lab = lab;
    subscribe((now, before) => now.view.page !== before.view.page && dropLessonOffStory(now));
  },
};
