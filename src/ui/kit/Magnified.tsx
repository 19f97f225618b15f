import { createContext, type ReactNode, use, useLayoutEffect, useRef, useState } from 'react';
import { clamp } from '../../math/arrays';
import { usePalette } from './palette';

/** In drawing units: the box that content keeps before any room goes to larger type. */
const LEAST_BOX = { width: 640, height: 384 };
const MOST_MAGNIFIED = 1.5;

const Magnification = createContext(1);

/** A canvas needs this many more pixels to stay sharp. */
export const useMagnification = () => use(Magnification);

/** Screen pixels in one CSS pixel of an element, for reading a pointer's place. */
export function magnificationAt(element: Element): number {
  return Number(element.closest<HTMLElement>('[data-magnified]')?.dataset.magnified ?? 1);
}

/** Fills its box, and scales type, lines and marks up with it, so that a large figure reads from afar. */
export function Magnified({ most = MOST_MAGNIFIED, children }: { most?: number; children: ReactNode }) {
  const box = useRef<HTMLDivElement>(null);
  const unit = usePalette((palette) => palette.unit);
  const [scale, setScale] = useState(1);
  useLayoutEffect(() => {
    const element = box.current as HTMLDivElement;
    const measure = () => {
      const room = Math.min(element.clientWidth / LEAST_BOX.width, element.clientHeight / LEAST_BOX.height);
      // In steps, so that a caption that gains a line does not resize all the type.
      setScale(clamp(Math.floor((8 * room) / unit) / 8, 1, most));
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, [unit, most]);
  const side = `${100 / scale}%`;
  return (
    <div ref={box} className="magnified">
      <div data-magnified={scale} style={{ width: side, height: side, scale: String(scale) }}>
        <Magnification value={scale}>{children}</Magnification>
      </div>
    </div>
  );
}
