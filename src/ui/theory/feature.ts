import { lazy } from 'react';
import type { Feature } from '../shell/plug-in';

export const feature: Feature = {
  page: { name: 'theory', title: 'Why it works', Content: lazy(() => import('./TheoryPage')) },
};
