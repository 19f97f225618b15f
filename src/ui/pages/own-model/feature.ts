import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';
import { OWN_MODEL_PAGE } from '../../state/files/own-model-view';

export const feature: Feature = {
  page: { name: OWN_MODEL_PAGE, title: 'Own model', Content: lazy(() => import('./OwnModelPage')) },
};
