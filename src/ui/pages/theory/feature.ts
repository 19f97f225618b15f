import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';

export const feature: Feature = {
  page: { name: 'theory', title: 'Why it works', Content: lazy(() => import('./TheoryPage')) },
};
