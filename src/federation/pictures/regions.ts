/** The decision regions of a model with two inputs, as outlines. */
import { contours } from 'd3-contour';
import { argmax, indices } from '../../math/arrays';

/** A rectangle in data coordinates, with y upward. */
export interface Extent {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** For each class its closed rings, as x, y pairs in data coordinates, to be filled by the even-odd rule. */
export type Regions = Float32Array[][];

const GRID_SIDE = 112;

const dataX = ({ left, right }: Extent, gridX: number) => left + (gridX / GRID_SIDE) * (right - left);
const dataY = ({ bottom, top }: Extent, gridY: number) => bottom + (gridY / GRID_SIDE) * (top - bottom);

/** The centres of the grid's cells, which is where d3-contour takes values to lie. */
export function gridPoints(extent: Extent) {
  const values = new Float32Array(2 * GRID_SIDE ** 2);
  for (let cell = 0; cell < GRID_SIDE ** 2; cell++) {
    values[2 * cell] = dataX(extent, (cell % GRID_SIDE) + 0.5);
    values[2 * cell + 1] = dataY(extent, Math.floor(cell / GRID_SIDE) + 0.5);
  }
  return { count: GRID_SIDE ** 2, width: 2, values };
}

/** Traces where each class's lead over its best rival is zero, which is smooth even on a coarse grid. */
export function traceRegions(logits: Float32Array, extent: Extent): Regions {
  const cells = GRID_SIDE ** 2;
  const classes = logits.length / cells;
  const best = new Float32Array(cells);
  const runnerUp = new Float32Array(cells).fill(-Infinity);
  const winners = new Uint16Array(cells);
  for (let cell = 0; cell < cells; cell++) {
    winners[cell] = argmax(logits, cell * classes, classes);
    best[cell] = logits[cell * classes + winners[cell]];
    for (let label = 0; label < classes; label++) {
      if (label !== winners[cell]) runnerUp[cell] = Math.max(runnerUp[cell], logits[cell * classes + label]);
    }
  }
  const trace = contours().size([GRID_SIDE, GRID_SIDE]);
  const leads = new Array<number>(cells).fill(0.5);
  return indices(classes).map((label) => {
    for (let cell = 0; cell < cells; cell++) {
      const own = logits[cell * classes + label];
      // A tie goes to the winner alone, as it does in testing.
      leads[cell] = label === winners[cell] ? own - runnerUp[cell] : Math.min(own - best[cell], -1e-30);
    }
    const rings = trace.contour(leads, 0).coordinates.flat();
    return rings.map((ring) =>
      Float32Array.from(ring.flatMap(([x, y]) => [dataX(extent, x), dataY(extent, y)])),
    );
  });
}
