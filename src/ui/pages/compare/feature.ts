import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';

export const feature: Feature = {
  page: { name: 'compare', title: 'Compare', Content: lazy(() => import('./ComparePage')) },
};
