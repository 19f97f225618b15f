/** One column of the heatmaps as dots in lanes. None of this depends on τ, so it holds still in a drag. */
import { clamp, indices, rowsByLabel, sum } from '../../../math/arrays';
import type { Scores } from '../../../relabel/reallocator';
import { weigherOf } from '../../../relabel/rules';
import type { Size } from '../../kit/canvas';
import { between } from '../../kit/motion';
import type { AnyRule } from '../live-rule';
import { beliefOf } from './shown-client';

export const HEAD = 17;
const FOOT = 29;
/** A few samples lie so far out that the rest would have no room. They stand at the end of the axis. */
const Z_LIMITS = [-3, 8];
const MOST_LANES = 7;

export interface Lane {
  /** Several share the last lane where there is no room for all. */
  labels: number[];
  count: number;
  top: number;
  height: number;
  /** Where a dot with no chance lies, and how far above that a sure one does. */
  floor: number;
  rise: number;
}

/** By row: where its pile stands, and how high in it the row lies. */
type Piles = Record<'x' | 'height', Float64Array>;

export interface Column {
  scores: Scores;
  target: number;
  rule: AnyRule;
  /** In a small panel, with fewer numbers. */
  isTerse: boolean;
  lanes: Lane[];
  /** By label. */
  laneOf: Lane[];
  left: number;
  right: number;
  bottom: number;
  zRange: [number, number];
  /** Of a dot, or half a picture's side. */
  radius: number;
  /** Along Q, and along z. */
  piles: [Piles, Piles];
  /** The rows that others do not wholly cover, the lowest z first. */
  shown: number[];
}

export const qOf = ({ scores, target }: Column, row: number) => beliefOf(scores, row, target);
export const zOf = ({ scores, target }: Column, row: number) => scores.z[row * scores.classes + target];

export function weightOf({ scores, target, rule }: Column, label: number): number {
  return weigherOf(rule)(scores.weights, label, target);
}

export function xOfQ({ left, right, radius }: Column, q: number): number {
  return between(left + radius, right - radius, q);
}

export function xOfZ(column: Column, z: number): number {
  const [low, high] = column.zRange;
  return xOfQ(column, clamp((z - low) / (high - low), 0, 1));
}

export function zAtX({ left, right, radius, zRange: [low, high] }: Column, x: number): number {
  return between(low, high, (x - left - radius) / (right - left - 2 * radius));
}

/** The labels that give the target its likeliest samples come first for a lane of their own. Lanes stand largest first. */
function groupLabels(scores: Scores, moved: Uint16Array, target: number, most: number): number[][] {
  const { labels, counts } = scores;
  const given = counts.map(() => 0);
  moved.forEach((label, row) => {
    if (label === target && labels[row] !== target) given[labels[row]] += beliefOf(scores, row, target);
  });
  const bySize = (a: number, b: number) => counts[b] - counts[a];
  const present = indices(counts.length)
    .filter((label) => counts[label] > 0)
    .sort((a, b) => given[b] - given[a] || bySize(a, b));
  const rest = present.length > most ? [present.splice(most - 1)] : [];
  return [...present.sort(bySize).map((label) => [label]), ...rest];
}

/** A pile grows by the root of its count once it would overflow, so that a lone sample still shows beside it. */
function pileUp(column: Column, xOf: (row: number) => number, { x, height }: Piles, gap: number): number[] {
  const { scores, lanes, radius, left, right } = column;
  const across = 2 * radius + 0.5;
  const byLabel = rowsByLabel(scores.labels, scores.classes);
  return lanes.flatMap(({ labels, rise }) => {
    const piles: number[][] = [];
    for (const row of labels.flatMap((label) => byLabel[label])) {
      const place = Math.max(Math.round((xOf(row) - left - radius) / across), 0);
      x[row] = Math.min(left + radius + place * across, right - radius);
      piles[place] ??= [];
      piles[place].push(row);
    }
    const tallest = piles.reduce((most, pile) => Math.max(most, pile.length), 1);
    return piles.flatMap((pile) => {
      const step = Math.min(across, (rise * Math.sqrt(pile.length / tallest)) / pile.length);
      for (const [at, row] of pile.entries()) height[row] = at * step;
      return pile.filter((_, at) => at % Math.ceil(gap / step) === 0);
    });
  });
}

/** Lanes with few samples, or whose ϖ is 0, have little to show, and give the others some of their room. */
function laneHeights(isOpen: boolean[], room: number, lowest: number): number[] {
  const [even, open] = [room / isOpen.length, isOpen.filter(Boolean).length];
  const closed = open === 0 ? even : Math.min(Math.max(0.55 * even, lowest), even);
  return isOpen.map((is) => (is ? (room - closed * (isOpen.length - open)) / open : closed));
}

/** `moved` are the labels at the reference τ. */
export function layOutColumn(
  { scores, target, rule, isTerse }: Pick<Column, 'scores' | 'target' | 'rule' | 'isTerse'>,
  moved: Uint16Array,
  { width, height }: Size,
  hasPictures: boolean,
): Column {
  const room = Math.max(height - HEAD - FOOT, 20);
  const lowest = hasPictures ? Math.max(42, room / 4) : 28;
  const groups = groupLabels(scores, moved, target, clamp(Math.floor(room / lowest), 2, MOST_LANES));
  const isOpen = groups.map((labels) =>
    labels.some((label) => scores.counts[label] >= 10 && weigherOf(rule)(scores.weights, label, target) > 0),
  );
  const heights = laneHeights(isOpen, room, lowest);
  const tallest = Math.max(...heights);
  const radius = hasPictures ? clamp(tallest / 5, 8, 15) : clamp(tallest / 19, 2, 3.2);
  const lanes = groups.map((labels, at): Lane => {
    const [top, height] = [HEAD + sum(heights.slice(0, at)), heights[at]];
    const count = sum(labels.map((label) => scores.counts[label]));
    return {
      labels,
      count,
      top,
      height,
      floor: top + height - radius - 2,
      rise: Math.max(height - 2 * radius - 7, 1),
    };
  });
  const laneOf: Lane[] = [];
  for (const lane of lanes) for (const label of lane.labels) laneOf[label] = lane;

  const rows = scores.labels.length;
  const zAtRank = (rank: number) => scores.z[scores.ranking[target * rows + rank] * scores.classes + target];
  const piles = () => ({ x: new Float64Array(rows), height: new Float64Array(rows) });
  const column: Column = {
    ...{ scores, target, rule, isTerse, lanes, laneOf, radius },
    left: width < 420 ? 62 : 80,
    right: Math.max(width - (isTerse ? 70 : 106), 100),
    bottom: HEAD + room,
    zRange: [
      clamp(Math.floor(zAtRank(rows - 1)), Z_LIMITS[0], -1),
      clamp(Math.ceil(zAtRank(0)), 3, Z_LIMITS[1]),
    ],
    piles: [piles(), piles()],
    shown: [],
  };
  const gap = (hasPictures ? 0.45 : 0.8) * radius;
  const alongQ = pileUp(column, (row) => xOfQ(column, qOf(column, row)), column.piles[0], gap);
  const alongZ = pileUp(column, (row) => xOfZ(column, zOf(column, row)), column.piles[1], gap);
  column.shown = [...new Set([...alongQ, ...alongZ])].sort((a, b) => zOf(column, a) - zOf(column, b));
  return column;
}
