/** Where the ranked heatmaps' rows and cells lie. None of it depends on τ, so nothing jumps in a drag. */
import { clamp, indices } from '../../../math/arrays';
import type { Point, Size } from '../../kit/canvas';

export const MAP_NAMES = ['z', 'tanh', 'chance'] as const;
export type MapName = (typeof MAP_NAMES)[number];

/** In drawing units: the line above the maps that says which way to read, and the ticks below. */
export const AXIS_HEIGHT = 19;
/** A lower row has no room for its name. */
const NAMED_ROW = 15;
const TALLEST_ROW = 60;
const LOUPE_HEIGHT = 18;
const ONE_LINE_WIDTH = 400;

export interface Row {
  target: number;
  top: number;
  height: number;
}

export interface PlacedMap {
  name: MapName;
  /** Its title lies between `titleTop` and `top`. */
  titleTop: number;
  top: number;
  bottom: number;
  rows: Row[];
  /** It shows only the featured classes. */
  isFolded: boolean;
}

export interface RankedLayout {
  /**
   * `named`: every map names every class. `one-large`: one does, and the others show only a few.
   * `thin`: no row has room for a name, and a loupe enlarges one.
   */
  fit: 'named' | 'one-large' | 'thin';
  /** A map's title then takes two lines. */
  isNarrow: boolean;
  maps: PlacedMap[];
  /** The rows' left end and their length. */
  left: number;
  width: number;
}

/** The rarest on this client first. Among equals, those that are rare in the whole federation. */
export function rarestFirst(counts: readonly number[], rare: readonly number[] = []): number[] {
  const isRare = (label: number) => Number(rare.includes(label));
  return indices(counts.length).sort((a, b) => counts[a] - counts[b] || isRare(b) - isRare(a));
}

/** The axis is the square root of the rank, so that the top 5% gets about a fifth of the width. */
export function xOfShare({ left, width }: RankedLayout, share: number): number {
  return left + width * Math.sqrt(share);
}

export function shareAt({ left, width }: RankedLayout, x: number): number {
  return clamp((x - left) / width, 0, 1) ** 2;
}

interface Contents {
  maps: readonly MapName[];
  /** The classes, from the top row down. */
  targets: readonly number[];
  /** Those that a folded map shows. */
  featured: readonly number[];
  large: MapName;
  nameWidth: number;
}

/** Each map's classes. */
function chooseRows({ maps, targets, featured, large }: Contents, room: number) {
  const all = maps.map(() => targets);
  const named = Math.floor(room / NAMED_ROW);
  if (maps.length * targets.length <= named) return { fit: 'named' as const, rows: all };
  const few = featured.slice(0, Math.max(Math.floor((named - targets.length) / (maps.length - 1)), 0));
  if (few.length === 0) return { fit: 'thin' as const, rows: all };
  const opened = maps.includes(large) ? large : maps[maps.length - 1];
  return { fit: 'one-large' as const, rows: maps.map((name) => (name === opened ? targets : few)) };
}

export function layOutMaps(contents: Contents, { width, height }: Size): RankedLayout {
  const isNarrow = width < ONE_LINE_WIDTH;
  const titleHeight = isNarrow ? 40 : clamp(height / 14, 24, 36);
  const room = height - 2 * AXIS_HEIGHT - contents.maps.length * titleHeight;
  const { fit, rows } = chooseRows(contents, room);
  const rowHeight = clamp(room / rows.flat().length, 0.1, TALLEST_ROW);
  let bottom = AXIS_HEIGHT;
  const maps = contents.maps.map((name, at) => {
    const [titleTop, top] = [bottom, bottom + titleHeight];
    bottom = top + rows[at].length * rowHeight;
    const placed = rows[at].map((target, row) => ({ target, top: top + row * rowHeight, height: rowHeight }));
    return { name, titleTop, top, bottom, rows: placed, isFolded: rows[at] !== contents.targets };
  });
  const left = Math.min(contents.nameWidth, 0.28 * width);
  return { fit, isNarrow, maps, left, width: Math.max(width - left, 1) };
}

/** A thin row, enlarged over its neighbours. */
export function loupeOn({ rows, top, bottom }: PlacedMap, target: number): Row | undefined {
  const row = rows.find((one) => one.target === target);
  const centred = row && row.top + (row.height - LOUPE_HEIGHT) / 2;
  return centred === undefined
    ? undefined
    : { target, top: clamp(centred, top, bottom - LOUPE_HEIGHT), height: LOUPE_HEIGHT };
}

/** The class whose row is at a point, and the rank there; over the row's name, no rank. */
export function cellAt(layout: RankedLayout, samples: number, { x, y }: Point) {
  const row = layout.maps.flatMap(({ rows }) => rows).find(({ top, height }) => y >= top && y < top + height);
  if (!row) return undefined;
  const rank = Math.min(Math.floor(samples * shareAt(layout, x)), samples - 1);
  return { target: row.target, rank: x < layout.left ? undefined : rank };
}
