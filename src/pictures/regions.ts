/** The decision regions of a model with two inputs, as outlines. */
import { contours } from 'd3-contour';
import simplify from 'simplify-js';
import { clamp, indices } from '../math/arrays';

/** A rectangle in data coordinates, with y upward. */
export interface Extent {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** Lines are x, y pairs in data coordinates. */
export interface Regions {
  /** For each class its closed rings, to be filled by the even-odd rule. */
  areas: Float32Array[][];
  /** Every border once, so that a dashed one stays dashed. */
  borders: Float32Array[];
}

const GRID_SIDE = 112;
/** In cells, and too little to see. Borders are mostly straight, so this drops most of the points to draw. */
const TOLERANCE = 0.02;

const dataX = ({ left, right }: Extent, share: number) => left + share * (right - left);
const dataY = ({ bottom, top }: Extent, share: number) => bottom + share * (top - bottom);

/** The centres of the grid's cells, which is where d3-contour takes values to lie. */
export function gridPoints(extent: Extent, side = GRID_SIDE) {
  const values = new Float32Array(2 * side ** 2);
  for (let cell = 0; cell < side ** 2; cell++) {
    values[2 * cell] = dataX(extent, ((cell % side) + 0.5) / side);
    values[2 * cell + 1] = dataY(extent, (Math.floor(cell / side) + 0.5) / side);
  }
  return { count: side ** 2, width: 2, values };
}

/** The best and second-best class in each cell. */
function rankCells(logits: Float32Array, classes: number) {
  const winners = new Uint16Array(logits.length / classes);
  const rivals = new Uint16Array(logits.length / classes);
  for (let cell = 0; cell < winners.length; cell++) {
    const start = cell * classes;
    let winner = logits[start + 1] > logits[start] ? 1 : 0;
    let rival = 1 - winner;
    for (let label = 2; label < classes; label++) {
      if (logits[start + label] > logits[start + winner]) {
        rival = winner;
        winner = label;
      } else if (logits[start + label] > logits[start + rival]) rival = label;
    }
    winners[cell] = winner;
    rivals[cell] = rival;
  }
  return { winners, rivals };
}

/** The unbroken stretches of a ring whose points pass a test, each with one more point at its end. */
function stretches(ring: number[][], passes: (point: number[]) => boolean): number[][][] {
  const found: number[][][] = [];
  let isOpen = false;
  for (const point of ring) {
    const passed = passes(point);
    if (passed && !isOpen) found.push([]);
    if (passed || isOpen) found[found.length - 1].push(point);
    isOpen = passed;
  }
  return found;
}

/** Traces where each class's lead over its best rival is zero, which is smooth even on a coarse grid. */
export function traceRegions(logits: Float32Array, extent: Extent, side = GRID_SIDE): Regions {
  const classes = logits.length / side ** 2;
  const { winners, rivals } = rankCells(logits, classes);
  const opponent = (cell: number, label: number) => (winners[cell] === label ? rivals[cell] : winners[cell]);
  const gridIndex = (position: number) => clamp(Math.floor(position), 0, side - 1);
  const toData = (line: number[][]) =>
    Float32Array.from(
      simplify(
        line.map(([x, y]) => ({ x, y })),
        TOLERANCE,
        true,
      ).flatMap(({ x, y }) => [dataX(extent, x / side), dataY(extent, y / side)]),
    );

  const trace = contours().size([side, side]);
  const leads = new Array<number>(winners.length).fill(0.5);
  const borders: Float32Array[] = [];
  const areas = indices(classes).map((label) => {
    if (!winners.includes(label)) return [];
    for (let cell = 0; cell < leads.length; cell++) {
      const lead = logits[cell * classes + label] - logits[cell * classes + opponent(cell, label)];
      // A tie goes to the winner alone, as it does in testing.
      leads[cell] = winners[cell] === label ? lead : Math.min(lead, -1e-30);
    }
    const rings = trace.contour(leads, 0).coordinates.flat();
    // Of the two classes that share a border, the lower one draws it.
    const isOwnBorder = ([x, y]: number[]) =>
      Math.min(x, y) > 0 &&
      Math.max(x, y) < side &&
      opponent(gridIndex(y) * side + gridIndex(x), label) > label;
    for (const ring of rings) borders.push(...stretches(ring, isOwnBorder).map(toData));
    return rings.map(toData);
  });
  return { areas, borders };
}
