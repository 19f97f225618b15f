/** Paints the ranked heatmaps: each row is one class, with the client's samples in order of their z. */
import { clamp } from '../../../math/arrays';
import { squash } from '../../../relabel/equations';
import { type Scores, thresholdsAt } from '../../../relabel/reallocator';
import { rateLookup } from '../../../relabel/rules';
import type { Draw } from '../../kit/canvas';
import type { Palette } from '../../kit/palette';
import type { AnyRule } from '../live-rule';
import { type MapName, type RankedLayout, type Row, xOfShare } from './ranked-layout';

/** The ends of z's colour scale. Values beyond them take the end's colour. */
export const Z_SCALE = [-0.5, 3] as const;
/** Neighbours of one shade are painted as one, so a smooth row takes few strokes. */
const SHADES = 48;
/** Where a pixel holds more samples than this, so many of them stand for the rest. */
const MOST_IN_A_PIXEL = 4;
/** With so few samples the cells are set apart, or their steps would look like a fault. */
const MOST_PARTED = 60;
const GROUND_OPACITY = 0.05;

/** A cell's place on its map's colour scale, from 0 to 1. */
export type Shade = (row: number, target: number) => number;

export function shadeOf(name: MapName, scores: Scores, tau: number, rule: AnyRule): Shade {
  const { z, classes } = scores;
  if (name === 'chance') return rateLookup(scores, tau, rule);
  const [low, high] = Z_SCALE;
  if (name === 'z') return (row, target) => clamp((z[row * classes + target] - low) / (high - low), 0, 1);
  const thresholds = thresholdsAt(scores, tau);
  return (row, target) => squash(z[row * classes + target], thresholds[target]);
}

/** For each of so many pixels along a class's row, the mean shade of the samples in it. */
export function shadesAlong({ ranking, labels }: Scores, target: number, shade: Shade, pixels: number) {
  const samples = labels.length;
  const rankAt = (pixel: number) => samples * (pixel / pixels) ** 2;
  const shades = new Float32Array(pixels);
  for (let pixel = 0; pixel < pixels; pixel++) {
    const [from, to] = [rankAt(pixel), rankAt(pixel + 1)];
    const count = Math.min(Math.ceil(to - from), MOST_IN_A_PIXEL);
    for (let at = 0; at < count; at++) {
      const rank = Math.floor(from + ((at + 0.5) * (to - from)) / count);
      shades[pixel] += shade(ranking[target * samples + rank], target) / count;
    }
  }
  return shades;
}

export interface RowPainting {
  scores: Scores;
  layout: RankedLayout;
  /** Undefined paints the row in grey. */
  colourOf(target: number): string | undefined;
}

function paintRow(
  context: CanvasRenderingContext2D,
  palette: Palette,
  { scores, layout, colourOf }: RowPainting,
  row: Row,
  shade: Shade,
): void {
  // On whole pixels, or translucent neighbours would show a seam.
  const density = context.getTransform().a;
  const snap = (length: number) => Math.round(length * density) / density;
  const gap = row.height > 12 ? 2 : row.height > 5 ? 1 / density : 0;
  const [left, top] = [snap(layout.left), snap(row.top)];
  const height = snap(row.top + row.height) - top - snap(gap);
  const pixels = Math.floor(layout.width * density);
  Object.assign(context, { fillStyle: palette.text, globalAlpha: GROUND_OPACITY });
  context.fillRect(left, top, pixels / density, height);

  context.fillStyle = colourOf(row.target) ?? palette.muted;
  const levels = shadesAlong(scores, row.target, shade, pixels).map((value) => Math.round(SHADES * value));
  for (let start = 0, end = 1; start < pixels; end++) {
    if (levels[end] === levels[start]) continue;
    context.globalAlpha = levels[start] / SHADES;
    if (levels[start] > 0) context.fillRect(left + start / density, top, (end - start) / density, height);
    start = end;
  }

  if (row.height < 12 || scores.labels.length > MOST_PARTED) return;
  Object.assign(context, { fillStyle: palette.paper, globalAlpha: 1 });
  const edge = (rank: number) => xOfShare(layout, rank / scores.labels.length);
  for (let rank = 1; rank < scores.labels.length; rank++)
    context.fillRect(snap(edge(rank)), top, snap(1), height);
}

/** Some rows, each with its map's shades. Loupes first clear the rows that they cover. */
export function drawRows(
  painting: RowPainting,
  parts: { rows: Row[]; shade: Shade }[],
  areLoupes = false,
): Draw {
  return (context, palette) => {
    for (const { rows, shade } of parts) {
      for (const row of rows) {
        Object.assign(context, { fillStyle: palette.paper, globalAlpha: 1 });
        if (areLoupes)
          context.fillRect(0, row.top - 2, painting.layout.left + painting.layout.width, row.height + 2);
        paintRow(context, palette, painting, row, shade);
      }
    }
  };
}

/** Outlines one sample's cell in each of these rows. */
export function drawMarkedCells(scores: Scores, layout: RankedLayout, rows: Row[], marked?: number): Draw {
  return (context, palette) => {
    if (marked === undefined) return;
    const samples = scores.labels.length;
    for (const { target, top, height } of rows) {
      const rank = scores.ranking.indexOf(marked, target * samples) - target * samples;
      const [from, to] = [rank, rank + 1].map((edge) => xOfShare(layout, edge / samples));
      const width = Math.max(to - from, 5);
      const x = Math.min((from + to - width) / 2, layout.left + layout.width - width - 1);
      for (const [colour, lineWidth] of [
        [palette.paper, 3.5],
        [palette.text, 1.5],
      ] as const) {
        Object.assign(context, { strokeStyle: colour, lineWidth });
        context.strokeRect(x, top + 1, width, height - 4);
      }
    }
  };
}
