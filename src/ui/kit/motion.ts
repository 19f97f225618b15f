import { useEffect, useState } from 'react';

export const prefersStills = () => matchMedia('(prefers-reduced-motion: reduce)').matches;

const eased = (share: number) => share * share * (3 - 2 * share);

/**
 * Runs from 0 to 1 each time that `motion` becomes another value. It is undefined where a still is
 * due: without a motion, and for a user who asks for less of it.
 */
export function useProgress(motion: unknown, ms: number): number | undefined {
  const [reached, setReached] = useState({ motion, share: 0 });
  const isMoving = motion !== undefined && !prefersStills();
  useEffect(() => {
    if (!isMoving) return;
    const start = performance.now();
    let request = requestAnimationFrame(function advance() {
      const share = Math.min((performance.now() - start) / ms, 1);
      setReached({ motion, share });
      if (share < 1) request = requestAnimationFrame(advance);
    });
    return () => {
      cancelAnimationFrame(request);
      setReached({ motion: undefined, share: 0 });
    };
  }, [motion, ms, isMoving]);
  if (!isMoving) return undefined;
  return reached.motion === motion ? eased(reached.share) : 0;
}

export const between = (from: number, to: number, share: number) => from + (to - from) * share;
