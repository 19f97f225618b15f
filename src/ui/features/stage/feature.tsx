import './stage.css';
import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';
import { getState, type State, subscribe, useStore } from '../../state/store';
import { isPresenting, showsSlide, startPresenting } from './present';
import { chooseTheme, followTheme, useTheme } from './theme';

const Presenter = lazy(() => import('./Presenter'));

function MenuItems() {
  const other = useTheme(({ theme }) => (theme === 'dark' ? 'light' : 'dark'));
  return (
    <>
      {!useStore(isPresenting) && (
        <button type="button" title="Slides, full screen and keys" onClick={startPresenting}>
          Present
        </button>
      )}
      <button type="button" onClick={() => chooseTheme(other)}>
        Use the {other} theme
      </button>
    </>
  );
}

function PresenterButtons() {
  return useStore(isPresenting) && <Presenter />;
}

function markStage(state: State): void {
  const { dataset } = document.documentElement;
  const stage = showsSlide(state) ? 'slide' : isPresenting(state) ? 'page' : undefined;
  // Any write to the root redraws every picture.
  if (stage === dataset.stage) return;
  if (stage) dataset.stage = stage;
  else delete dataset.stage;
}

export const feature: Feature = {
  slots: { header: PresenterButtons, menu: MenuItems },
  start() {
    markStage(getState());
    subscribe(markStage);
    followTheme();
  },
};
