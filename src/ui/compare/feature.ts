import { lazy } from 'react';
import type { Feature } from '../shell/plug-in';

export const feature: Feature = {
  page: { name: 'compare', title: 'Compare', Content: lazy(() => import('./ComparePage')) },
};
