import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';

export const feature: Feature = {
  page: { name: 'compare', title: 'Should I use it?', Content: lazy(() => import('./ComparePage')) },
};
