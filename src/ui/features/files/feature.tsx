import './drop.css';
import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';
import { useStore } from '../../state/store';
import { acceptDrops } from './drop';
import { withOpener } from './opener';
import { showOpenDialog, useOpening } from './opening';

const OpenDialog = lazy(() => import('./OpenDialog'));

function OpenButtons() {
  const hasPlan = useStore(({ experiment: { data } }) => data.source === 'table' || data.source === 'images');
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={showOpenDialog}>
        Open…
      </button>
      {hasPlan && (
        <button
          type="button"
          aria-haspopup="dialog"
          onClick={() => withOpener((opener) => opener.reviewOpenData())}
        >
          Data plan…
        </button>
      )}
    </>
  );
}

function Overlay() {
  const { isShown, isDragging } = useOpening();
  if (isShown) return <OpenDialog />;
  return isDragging && <p className="drop-hint">Drop to open. Files never leave your machine.</p>;
}

export const feature: Feature = { slots: { menu: OpenButtons, overlay: Overlay }, start: acceptDrops };
