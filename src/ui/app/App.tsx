import './shell.css';
import { type ReactNode, Suspense } from 'react';
import { lazy } from '../kit/lazy';
import { Guard } from '../panels/Guard';
import { Notices } from '../panels/Notices';
import { FeatureContext, Slot } from '../panels/Slot';
import { useStore } from '../state/store';
import { FEATURES } from './features';
import { Header } from './Header';

const SettingsTray = lazy(() => import('../features/settings/SettingsTray'));
const PAGES = FEATURES.flatMap(({ page }) => page ?? []);

/** Apart from App, so that a change of `busy` renders nothing inside it again. */
function Main({ children }: { children: ReactNode }) {
  const busy = useStore((state) => state.busy || state.sideJobs > 0);
  return <main aria-busy={busy}>{children}</main>;
}

export function App() {
  const page = useStore(({ view }) => PAGES.find(({ name }) => name === view.page) ?? PAGES[0]);
  const { Content } = useStore((state) => PAGES.find(({ takesOver }) => takesOver?.(state)) ?? page);
  const settingsOpen = useStore((state) => state.settingsOpen);
  return (
    <FeatureContext value={FEATURES}>
      <Guard>
        <Header pages={PAGES} current={page} />
      </Guard>
      <Notices />
      <Main>
        <Guard>
          <Suspense fallback={<p className="loading">Loading…</p>}>
            <Content />
          </Suspense>
        </Guard>
      </Main>
      <Guard>
        <Suspense>{settingsOpen && <SettingsTray />}</Suspense>
      </Guard>
      <Slot name="overlay" />
    </FeatureContext>
  );
}
