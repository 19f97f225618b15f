import './stage.css';
import { lazy } from 'react';
import type { Feature } from '../../panels/plug-in';
import { getState, type State, subscribe, useStore } from '../../state/store';
import { isPresenting, startPresenting } from './present';
import { chooseTheme, followTheme, useTheme } from './theme';

const Presenter = lazy(() => import('./Presenter'));

function ThemeButton() {
  const other = useTheme(({ theme }) => (theme === 'dark' ? 'light' : 'dark'));
  const label = `Use the ${other} theme`;
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      title={label}
      onClick={() => chooseTheme(other)}
    >
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <circle cx={8} cy={8} r={6} fill="none" stroke="currentColor" strokeWidth={1.4} />
        <path d="M8 2a6 6 0 0 1 0 12z" fill="currentColor" />
      </svg>
    </button>
  );
}

function StageButtons() {
  return (
    <>
      {useStore(isPresenting) ? (
        <Presenter />
      ) : (
        <button
          type="button"
          className="present"
          title="Large type, full screen and keys"
          onClick={startPresenting}
        >
          Present
        </button>
      )}
      <ThemeButton />
    </>
  );
}

export const feature: Feature = {
  slots: { header: StageButtons },
  start() {
    const mark = (state: State) =>
      document.documentElement.toggleAttribute('data-stage', isPresenting(state));
    mark(getState());
    subscribe((now, before) => now.view.present !== before.view.present && mark(now));
    followTheme();
  },
};
