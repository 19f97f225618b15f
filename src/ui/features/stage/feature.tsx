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

/** The size of a rem follows these marks. Any write to the root has every picture measured and drawn again. */
function markStage(state: State): void {
  const { dataset } = document.documentElement;
  const stage = showsSlide(state) ? 'slide' : isPresenting(state) ? 'page' : undefined;
  const slide = stage === 'slide' ? state.view.page : undefined;
  for (const [name, value] of Object.entries({ stage, slide })) {
    if (value === dataset[name]) continue;
    if (value) dataset[name] = value;
    else delete dataset[name];
  }
}

export const feature: Feature = {
  slots: { header: PresenterButtons, menu: MenuItems },
  start() {
    markStage(getState());
    subscribe(markStage);
    followTheme();
  },
};
