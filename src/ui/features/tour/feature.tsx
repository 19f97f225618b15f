import { lazy } from 'react';
import type { Feature } from '../../panels/plug-in';
import { type State, useStore } from '../../state/store';
import { showTourStep, tourStep } from './control';

const Tour = lazy(() => import('./Tour'));

/** The tour waits while another page is on view. */
const stepOnView = (state: State) => ((state.view.page ?? 'lab') === 'lab' ? tourStep(state) : undefined);

function TourButton() {
  const step = useStore(tourStep);
  const isOpen = useStore(stepOnView) !== undefined;
  return (
    <button
      id="tour-button"
      type="button"
      className={isOpen ? undefined : 'primary'}
      aria-expanded={isOpen}
      onClick={() => showTourStep(isOpen ? undefined : (step ?? 1))}
    >
      Tour
    </button>
  );
}

function TourBanner() {
  const step = useStore(stepOnView);
  return step !== undefined && <Tour step={step} />;
}

export const feature: Feature = { slots: { header: TourButton, banner: TourBanner } };
