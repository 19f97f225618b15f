import './shell.css';
import { type ReactNode, Suspense } from 'react';
import { lazy } from '../kit/lazy';
import { ErrorBoundary } from '../panels/ErrorBoundary';
import { Notices } from '../panels/Notices';
import { FeatureContext, Slot } from '../panels/Slot';
import { useStore } from '../state/store';
import { FEATURES } from './features';
import { Header } from './Header';

const SettingsTray = lazy(() => import('../features/settings/SettingsTray'));
const PAGES = FEATURES.flatMap(({ page }) => page ?? []);

/** Apart from App, so that a change of `busy` renders nothing inside it again. */
function Main({ children }: { children: ReactNode }) {
  const busy = useStore((state) => state.busy);
  return <main aria-busy={busy}>{children}</main>;
}

export function App() {
  const page = useStore(({ view }) => PAGES.find(({ name }) => name === view.page) ?? PAGES[0]);
  const settingsOpen = useStore((state) => state.settingsOpen);
  return (
    <FeatureContext value={FEATURES}>
      <ErrorBoundary>
        <Header pages={PAGES} current={page} />
      </ErrorBoundary>
      <Notices />
      <Main>
        <ErrorBoundary>
          <Suspense fallback={<p className="loading">Loading…</p>}>
            <page.Content />
          </Suspense>
        </ErrorBoundary>
      </Main>
      <ErrorBoundary>
        <Suspense>{settingsOpen && <SettingsTray />}</Suspense>
      </ErrorBoundary>
      <Slot name="overlay" />
    </FeatureContext>
  );
}
