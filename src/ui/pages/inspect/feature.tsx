import { lazy } from 'react';
import { tourStep } from '../../features/tour/control';
import type { Feature } from '../../panels/plug-in';
import { pickedClient, selectedSample } from '../../state/selectors';
import { type State, useStore } from '../../state/store';
import { PinButton } from './PinButton';
import { pinnedTau } from './pin';

const SampleCard = lazy(() => import('./SampleCard'));
const ExtraBoundaries = lazy(() => import('./ExtraBoundaries'));

/** The tour explains the sample itself, and needs the panels that the card would cover. */
const showsCard = (state: State) => state.frame && selectedSample(state) !== undefined && !tourStep(state);

export const feature: Feature = {
  page: { name: 'inspect', title: 'Inspect', Content: lazy(() => import('./InspectPage')) },
  slots: {
    overlay: () => useStore(showsCard) && <SampleCard />,
    boundary: () => useStore(({ frame }) => frame?.picture.kind === 'plane') && <PinButton />,
    plane: () =>
      useStore((state) => (pickedClient(state) ?? pinnedTau(state)) !== undefined && !tourStep(state)) && (
        <ExtraBoundaries />
      ),
  },
};
