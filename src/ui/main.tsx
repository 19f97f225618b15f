import '@fontsource-variable/inter';
import './kit/theme.css';
import './kit/kit.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { FEATURES } from './app/features';
import { followInk } from './kit/ink';
import { followAddress } from './state/address';
import { setState } from './state/store';
import { reportEngineFault } from './state/training/engine-choice';
import { startSession } from './state/training/session';
import { createBrowserLab } from './state/workers/browser-lab';

const lab = createBrowserLab({ onEngineFault: reportEngineFault });
setState(({ engine }) => ({ engine: { ...engine, workers: lab.pool.size } }));
followAddress();
for (const feature of FEATURES) feature.start?.(lab);
followInk();
startSession(lab);

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
