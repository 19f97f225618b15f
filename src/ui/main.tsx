import '@fontsource-variable/inter';
import './kit/theme.css';
import './kit/kit.css';
import './starting.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { FEATURES } from './app/features';
import { followPalette } from './kit/palette';
import { showEngine } from './state/actions';
import { followAddress } from './state/address';
import { reportEngineFault } from './state/training/engine-choice';
import { followSettings } from './state/training/follow';
import { runner } from './state/use-job';
import { createBrowserLab } from './state/workers/browser-lab';
import { setPageLab } from './state/workers/page-lab';

function start(): void {
  const lab = createBrowserLab({ onEngineFault: reportEngineFault });
  setPageLab(lab);
  showEngine({ workers: lab.pool.size });
  followAddress();
  for (const feature of FEATURES) feature.start?.();
  followPalette();
  followSettings();
  runner.setHidden(document.hidden);
  document.addEventListener('visibilitychange', () => runner.setHidden(document.hidden));

  createRoot(document.getElementById('root') as HTMLElement).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
}

// Popovers came with Safari 17. Without the stand-in, the menus are dead but the rest works.
if (!('popover' in document.body)) import('@oddbird/popover-polyfill').catch(() => {});
// public/start-check.js has already told a browser that cannot run the app why.
if (!('unsupported' in document.documentElement.dataset)) start();
