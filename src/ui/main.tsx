import '@fontsource-variable/inter';
import './shell/theme.css';
import './kit/kit.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { followInk } from './kit/ink';
import { App } from './shell/App';
import { FEATURES } from './shell/features';
import { followAddress } from './state/address';
import { reportEngineFault } from './state/engine-choice';
import { startSession } from './state/session';
import { setState } from './state/store';
import { createBrowserLab } from './workers/browser-lab';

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
