/** The page's state for pictures that need not follow every frame of a drag. All else reaches it at once. */
import { type RefObject, useEffect } from 'react';
import { create } from 'zustand';
import { getState, type State, subscribe } from './store';

const LAG_MS = 200;

export const useThrottledStore = create<State>(getState);

const inView = new Set<Element>();
let timer: ReturnType<typeof setTimeout> | undefined;

function catchUp(): void {
  clearTimeout(timer);
  timer = undefined;
  useThrottledStore.setState(getState(), true);
}

subscribe((now, before) => {
  const shown = useThrottledStore.getState();
  const isSameRound =
    now.frame?.federation === shown.frame?.federation && now.frame?.round === shown.frame?.round;
  const hasMoved = now.experiment.relabel.tau !== before.experiment.relabel.tau;
  if (!isSameRound || (timer === undefined && !hasMoved)) return catchUp();
  if (hasMoved && inView.size === 0) {
    clearTimeout(timer);
    timer = undefined;
  }
  timer ??= setTimeout(catchUp, LAG_MS);
});

/** While no such picture is in view, they all wait for the drag to pause. */
export function useFollowInView(picture: RefObject<Element | null>): void {
  useEffect(() => {
    const element = picture.current as Element;
    const observer = new IntersectionObserver((entries) =>
      entries.at(-1)?.isIntersecting ? inView.add(element) : inView.delete(element),
    );
    observer.observe(element);
    return () => {
      observer.disconnect();
      inView.delete(element);
    };
  }, [picture]);
}
