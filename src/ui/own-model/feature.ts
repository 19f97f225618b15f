import { lazy } from 'react';
import type { Feature } from '../shell/plug-in';
import { OWN_MODEL_PAGE } from './view';

export const feature: Feature = {
  page: { name: OWN_MODEL_PAGE, title: 'Own model', Content: lazy(() => import('./OwnModelPage')) },
};
