import { lazy } from 'react';
import type { Feature } from '../../panels/plug-in';

export const feature: Feature = { slots: { settingsTop: lazy(() => import('./Presets')) } };
