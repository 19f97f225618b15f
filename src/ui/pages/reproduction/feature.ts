import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';

export const feature: Feature = {
  page: { name: 'paper', title: 'Reproduction', Content: lazy(() => import('./PaperPage')) },
};
