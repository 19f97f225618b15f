import { setView } from '../../state/actions';
import { getState, useStore } from '../../state/store';
import { pinnedTau } from './pin';

export function PinButton() {
  const isPinned = useStore((state) => pinnedTau(state) !== undefined);
  if (useStore((state) => state.experiment.relabel.rule === 'no-z')) return null;
  return (
    <button
      type="button"
      className="pin-button"
      title={isPinned ? undefined : 'Keep this branch, to compare another τ against it'}
      onClick={() => setView({ pin: isPinned ? undefined : getState().experiment.relabel.tau })}
    >
      {isPinned ? 'Unpin' : 'Pin branch'}
    </button>
  );
}
