/** Which rows and columns the paper's matrices show, and where. None of it depends on τ, so nothing jumps in a drag. */
import { indices, rowsByLabel, sum } from '../../../math/arrays';
import { moveWeight } from '../../../relabel/equations';
import { ratesAt, type Scores } from '../../../relabel/reallocator';
import { REFERENCE_TAU } from '../../state/labels';

const NAME_HEIGHT = 13;
/** The row this far down its group is half as high as the first. */
const MAGNIFIED_ROWS = 5;

export interface Group {
  label: number;
  /** The client's rows with this label, those that pass a threshold soonest first. */
  rows: number[];
}

export interface Selection {
  columns: number[];
  groups: Group[];
}

/** In drawing units from the top of the heatmaps. */
export interface Band {
  row: number;
  top: number;
  height: number;
}

export interface PlacedGroup extends Group {
  top: number;
  height: number;
  bands: Band[];
}

/** The `most` with the highest merit, in their own order. */
function best(items: number[], merit: (item: number) => number, most: number): number[] {
  return items
    .toSorted((a, b) => merit(b) - merit(a))
    .slice(0, most)
    .sort((a, b) => a - b);
}

/** The columns that draw most, with the open one, and the largest labels. */
export function selectCells(
  scores: Scores,
  open: number,
  [mostColumns, mostGroups]: [number, number],
): Selection {
  const { classes, labels, ranking, weights, counts } = scores;
  const inflow = new Float64Array(classes);
  if (classes > mostColumns) {
    ratesAt(scores, REFERENCE_TAU).forEach((rate, at) => {
      inflow[at % classes] += rate;
    });
  }
  const columns = best(
    indices(classes),
    (column) => (column === open ? Number.MAX_VALUE : inflow[column]),
    mostColumns,
  );

  const soonest = new Float64Array(labels.length).fill(labels.length);
  for (const column of columns) {
    for (let rank = 0; rank < labels.length; rank++) {
      const row = ranking[column * labels.length + rank];
      if (moveWeight(weights, labels[row], column) > 0) soonest[row] = Math.min(soonest[row], rank);
    }
  }
  const rows = rowsByLabel(labels, classes);
  const present = indices(classes).filter((label) => counts[label] > 0);
  const groups = best(present, (label) => counts[label], mostGroups)
    .sort((a, b) => counts[b] - counts[a])
    .map((label) => ({ label, rows: rows[label].sort((a, b) => soonest[a] - soonest[b]) }));
  return { columns, groups };
}

/** Groups get room for a name and then by the root of their size, and within one the top rows get most. */
export function placeGroups(groups: Group[], height: number, gap: number): PlacedGroup[] {
  const claims = groups.map(({ rows }) => Math.sqrt(rows.length));
  const least = Math.min(NAME_HEIGHT, (0.6 * height) / groups.length - gap);
  const roomEach = (height + gap - (gap + least) * groups.length) / sum(claims);
  let top = 0;
  return groups.map((group, at) => {
    const placed = { ...group, top, height: least + claims[at] * roomEach, bands: [] as Band[] };
    const shares = group.rows.map((_, rank) => 1 / (MAGNIFIED_ROWS + rank));
    const scale = placed.height / sum(shares);
    group.rows.forEach((row, rank) => {
      placed.bands.push({ row, top, height: shares[rank] * scale });
      top += shares[rank] * scale;
    });
    top += gap;
    return placed;
  });
}

/** The band at a height; in a gap, the next one down. Bands are in order, so this is a binary search. */
export function bandAt(bands: Band[], y: number): Band | undefined {
  let [low, high] = [0, bands.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (bands[middle].top + bands[middle].height <= y) low = middle + 1;
    else high = middle;
  }
  return bands[low];
}
