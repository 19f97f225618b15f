import { lazy } from 'react';
import type { Feature } from '../shell/plug-in';

export const feature: Feature = { slots: { settingsTop: lazy(() => import('./Presets')) } };
