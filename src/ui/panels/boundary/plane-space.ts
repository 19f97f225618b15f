import { createContext, use, useMemo } from 'react';
import type { Extent } from '../../../pictures/regions';
import type { Point, Size } from '../../kit/canvas';
import type { PlanePicture } from '../../state/frame';

/** Converts between data coordinates (y upward) and the box's (y downward), at one scale for both axes. */
export interface PlaneSpace {
  toBox(x: number, y: number): Point;
  toData(point: Point): Point;
}

export interface Plane {
  space: PlaneSpace;
  size: Size;
  /** Where a row of the training set is drawn. */
  place(sample: number): Point;
}

export const PlaneContext = createContext<Plane | null>(null);

/** For what is drawn over the 2-D picture. */
export function usePlane() {
  return use(PlaneContext) as Plane;
}

const side = ({ left, right }: Extent) => right - left;

export function planeSpace(
  { focus, extent }: Pick<PlanePicture, 'focus' | 'extent'>,
  { width, height }: Size,
): PlaneSpace {
  // Fit the data, unless the box is so long that the regions would not fill it.
  const scale = Math.max(
    Math.min(width, height) / side(focus),
    (1.02 * Math.max(width, height)) / side(extent),
  );
  const [centreX, centreY] = [(focus.left + focus.right) / 2, (focus.bottom + focus.top) / 2];
  return {
    toBox: (x, y) => ({ x: width / 2 + (x - centreX) * scale, y: height / 2 - (y - centreY) * scale }),
    toData: ({ x, y }) => ({ x: centreX + (x - width / 2) / scale, y: centreY - (y - height / 2) / scale }),
  };
}

/** `values` holds an x and a y for each row of the training set. */
export function usePlaneOf({ focus, extent }: PlanePicture, values: ArrayLike<number>, size: Size): Plane {
  return useMemo(() => {
    const space = planeSpace({ focus, extent }, size);
    return { space, size, place: (sample) => space.toBox(values[2 * sample], values[2 * sample + 1]) };
  }, [focus, extent, size, values]);
}

export function pathOf(lines: Float32Array[], space: PlaneSpace): Path2D {
  const path = new Path2D();
  for (const line of lines) {
    for (let at = 0; at < line.length; at += 2) {
      const { x, y } = space.toBox(line[at], line[at + 1]);
      if (at === 0) path.moveTo(x, y);
      else path.lineTo(x, y);
    }
  }
  return path;
}
