import './hidden-parts.css';
import { Suspense, useState } from 'react';
import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';
import { getState, type State, subscribe } from '../../state/store';

const ShareDialog = lazy(() => import('./ShareDialog'));

function ShareButton() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        Share
      </button>
      <Suspense>{isOpen && <ShareDialog onClose={() => setOpen(false)} />}</Suspense>
    </>
  );
}

function markHidden({ view }: State): void {
  const { dataset } = document.documentElement;
  if (view.hide) dataset.hide = view.hide.join(' ');
  else delete dataset.hide;
}

export const feature: Feature = {
  slots: { header: ShareButton },
  start() {
    markHidden(getState());
    subscribe((now, before) => now.view.hide !== before.view.hide && markHidden(now));
  },
};
