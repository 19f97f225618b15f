/** Where the server, the clients and their wires lie, for any box and any number of clients. */
import { clamp, indices } from '../../../math/arrays';
import type { Point, Size } from '../../kit/canvas';
import { between } from '../../kit/motion';

export interface Square extends Point {
  side: number;
}

export interface ClientSlot {
  /** The picture with its name. */
  card: Point & Size;
  picture: Square;
  /** From the server to the client. */
  wire: Point[];
}

export interface FloorPlan {
  server: Square;
  slots: ClientSlot[];
  /** Where a client's name stands, if there is room for it. */
  names: 'beside' | 'below' | 'none';
  /** Whether wires run together for part of their way. */
  isBundled: boolean;
}

const NAME = { width: 98, height: 18 };
const SMALLEST_NAMED = 32;
const LARGEST_PICTURE = 190;
/** Its name is a bar on top of the server. */
export const SERVER_NAME_HEIGHT = 18;

interface Fit {
  rows: number;
  columns: number;
  side: number;
  names: FloorPlan['names'];
  /** The room for a row's wire. */
  lane: number;
}

/** The grid that gives so many clients the largest pictures, with names wherever they fit. */
function fitGrid(count: number, { width, height }: Size, loneLane: number, multiple = 1): Fit {
  const fits = indices(Math.min(count, 12)).flatMap((less): Fit[] => {
    const rows = less + 1;
    const columns = rows === 1 ? count : multiple * Math.ceil(count / rows / multiple);
    const lane = rows === 1 ? loneLane : clamp(height / rows / 6, 4, 14);
    const across = width / columns - clamp(width / columns / 10, 2, 8);
    const down = height / rows - lane;
    const sides = {
      beside: Math.min(across - NAME.width, down),
      below: across < 36 ? 0 : Math.min(across, down - NAME.height),
      none: Math.min(across, down),
    };
    return (['beside', 'below', 'none'] as const)
      .filter((names) => names === 'none' || sides[names] >= SMALLEST_NAMED)
      .map((names) => ({ rows, columns, lane, names, side: clamp(sides[names], 1, LARGEST_PICTURE) }));
  });
  const worth = ({ side, names, rows }: Fit) =>
    side * { beside: 1.7, below: 1.5, none: 1 }[names] * (rows === 1 ? 1.2 : 1);
  return fits.reduce((best, fit) => (worth(fit) > worth(best) ? fit : best));
}

/** `y` is the card's top. */
function slotAt(
  middle: number,
  y: number,
  { side, names }: Fit,
  cellWidth: number,
): Omit<ClientSlot, 'wire'> {
  const width = { beside: side + NAME.width, below: Math.min(cellWidth - 2, side + 28), none: side }[names];
  const card = { x: middle - width / 2, y, width, height: side + (names === 'below' ? NAME.height : 0) };
  return { card, picture: { x: names === 'beside' ? card.x : middle - side / 2, y, side } };
}

const pointsOf = (flat: number[]) =>
  indices(flat.length / 2).map((at) => ({ x: flat[2 * at], y: flat[2 * at + 1] }));

/** Leaves and arrives upright. */
function curve(from: Point, to: Point): Point[] {
  return indices(25).map((step) => {
    const share = step / 24;
    return {
      x: between(from.x, to.x, share * share * (3 - 2 * share)),
      y: between(from.y, to.y, share * (1.5 - 1.5 * share + share * share)),
    };
  });
}

/** The server stands between two blocks of clients. */
export function floorPlan(count: number, { width, height }: Size): FloorPlan {
  const side = clamp(Math.min(0.22 * height, 0.2 * width), 50, LARGEST_PICTURE);
  const top = (height - side - SERVER_NAME_HEIGHT) / 2;
  const server = { x: (width - side) / 2, y: top + SERVER_NAME_HEIGHT, side };
  const upper = Math.ceil(count / 2);
  const block = { width: width - 4, height: top - 2 };
  // Several rows take an even number of columns, which leaves the middle free for their wire.
  const fit = fitGrid(upper, block, clamp(0.27 * block.height, 20, 60), 2);
  const cellWidth = block.width / fit.columns;
  const slots = indices(count).map((client) => {
    const isUpper = client < upper;
    const place = isUpper ? client : client - upper;
    const row = Math.floor(place / fit.columns);
    const filled = fit.rows === 1 ? (isUpper ? upper : count - upper) : fit.columns;
    const middle = width / 2 + ((place % fit.columns) + 0.5 - filled / 2) * cellWidth;
    const cardHeight = fit.side + (fit.names === 'below' ? NAME.height : 0);
    const [edge, outward] = isUpper ? [top, -1] : [server.y + side, 1];
    const rowStart = edge + (outward * (isUpper ? fit.rows - 1 - row : row) * block.height) / fit.rows;
    const near = rowStart + outward * (fit.rows === 1 ? Math.min(block.height - cardHeight, 90) : fit.lane);
    const slot = slotAt(middle, isUpper ? near - cardHeight : near, fit, cellWidth);
    // In the upper block a name goes on top, out of the wire's way.
    if (isUpper) slot.picture.y = near - fit.side;
    const x = slot.picture.x + fit.side / 2;
    const y = rowStart + outward * 0.6 * fit.lane;
    const plug = { x: width / 2 + (0.7 * side * (middle - width / 2)) / width, y: edge };
    const wire =
      fit.rows === 1 ? curve(plug, { x, y: near }) : pointsOf([width / 2, edge, width / 2, y, x, y, x, near]);
    return { ...slot, wire };
  });
  return { server, slots, names: fit.names, isBundled: fit.rows > 1 };
}

const stretchesOf = (wire: Point[]) =>
  wire.slice(1).map((to, at) => Math.hypot(to.x - wire[at].x, to.y - wire[at].y));

export const lengthOf = (wire: Point[]) => stretchesOf(wire).reduce((a, b) => a + b);

/** The place so far from the server, and the wire's direction there. */
export function alongWire(wire: Point[], distance: number): Point & { angle: number } {
  const stretches = stretchesOf(wire);
  let at = 0;
  while (at < stretches.length - 1 && distance > stretches[at]) distance -= stretches[at++];
  const [from, to, share] = [wire[at], wire[at + 1], distance / (stretches[at] || 1)];
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  return { x: between(from.x, to.x, share), y: between(from.y, to.y, share), angle };
}
