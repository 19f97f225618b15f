import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';
import { pickedClient, pinnedTreatment } from '../../state/selectors';
import { useStore } from '../../state/store';

const ExtraBoundaries = lazy(() => import('./ExtraBoundaries'));

export const feature: Feature = {
  page: { name: 'inspect', title: 'Inspect', Content: lazy(() => import('./InspectPage')) },
  slots: {
    plane: () =>
      useStore((state) => (pickedClient(state) ?? pinnedTreatment(state)) !== undefined) && (
        <ExtraBoundaries />
      ),
    sample: lazy(() => import('./ForbidSample')),
  },
};
