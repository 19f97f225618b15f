import { lazy } from 'react';
import type { Feature } from '../shell/plug-in';
import { pickedClient, selectedSample } from '../state/selectors';
import { useStore } from '../state/store';
import { PinButton } from './PinButton';
import { pinnedTau } from './pin';

const SampleCard = lazy(() => import('./SampleCard'));
const ExtraBoundaries = lazy(() => import('./ExtraBoundaries'));

export const feature: Feature = {
  page: { name: 'inspect', title: 'Inspect', Content: lazy(() => import('./InspectPage')) },
  slots: {
    overlay: () => useStore((state) => state.frame && selectedSample(state) !== undefined) && <SampleCard />,
    boundary: () => useStore(({ frame }) => frame?.picture.kind === 'plane') && <PinButton />,
    plane: () =>
      useStore((state) => (pickedClient(state) ?? pinnedTau(state)) !== undefined) && <ExtraBoundaries />,
  },
};
