import { lazy, Suspense } from 'react';
import { MAX_DRAWN_CLASSES } from '../../../data/drawing-format';
import type { Feature } from '../../panels/plug-in';
import { setView } from '../../state/actions';
import { noteShown } from '../../state/kept-drawing';
import { getState, type State, subscribe, useStore } from '../../state/store';
import { ClientSwitch } from './ClientSwitch';
import { isPainting, showsDrawing } from './mode';

const Tools = lazy(() => import('./Tools'));
const Easel = lazy(() => import('./Easel'));

function canDraw({ frame }: State): boolean {
  // A copy of a table would lose its names, units and clients.
  return (
    frame?.picture.kind === 'plane' &&
    !frame.population.dataset.table &&
    frame.population.trainCounts.length <= MAX_DRAWN_CLASSES
  );
}

async function toggle(): Promise<void> {
  if (showsDrawing(getState())) setView({ draw: isPainting(getState()) ? undefined : 'on' });
  else (await import('./editor')).startFromScene();
}

function DrawButton() {
  const isOn = useStore(isPainting);
  const isEmpty = useStore((state) => isOn && state.experiment.data.points === '');
  if (!useStore(canDraw)) return null;
  return (
    <>
      <button
        type="button"
        className={isOn ? 'changes-setup primary' : 'changes-setup'}
        title={isOn ? undefined : 'Paint and erase samples, starting from these'}
        disabled={isEmpty}
        onClick={toggle}
      >
        {isOn ? 'Done' : 'Draw'}
      </button>
      <Suspense>{isOn && <Tools />}</Suspense>
    </>
  );
}

export const feature: Feature = {
  slots: {
    boundary: DrawButton,
    plane: () => useStore(showsDrawing) && <Easel />,
    clients: ClientSwitch,
  },
  start() {
    const note = ({ experiment: { data } }: State) => data.source === 'drawing' && noteShown(data.points);
    note(getState());
    subscribe(note);
  },
};
