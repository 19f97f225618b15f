import { Suspense } from 'react';
import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';
import { setView } from '../../state/actions';
import { noteShown } from '../../state/kept-drawing';
import { getState, type State, subscribe, useStore } from '../../state/store';
import { ClientSwitch } from './ClientSwitch';
import { canDraw, isPainting, showsDrawing } from './mode';

const Tools = lazy(() => import('./Tools'));
const Easel = lazy(() => import('./Easel'));

function DrawButton() {
  const isOn = useStore(isPainting);
  const isEmpty = useStore((state) => showsDrawing(state) && state.experiment.data.points === '');
  if (!useStore(canDraw)) return null;
  return (
    <>
      <button
        type="button"
        className={isOn ? 'changes-setup primary' : 'changes-setup'}
        title={isOn ? undefined : 'Paint and erase samples, starting from these'}
        disabled={isEmpty}
        onClick={() => setView({ draw: isOn ? undefined : 'on' })}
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
    plane: () => useStore((state) => showsDrawing(state) || isPainting(state)) && <Easel />,
    clients: ClientSwitch,
  },
  start() {
    const note = ({ experiment, choices }: State) =>
      experiment.data.source === 'drawing' && noteShown(choices);
    note(getState());
    subscribe((now, before) => now.choices !== before.choices && note(now));
  },
};
