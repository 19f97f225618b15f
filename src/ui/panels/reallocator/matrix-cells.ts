/** The five heatmaps side by side: where each lies, and its cells. */
import { squash } from '../../../relabel/equations';
import { type Scores, thresholdsAt } from '../../../relabel/reallocator';
import { rateLookup, weigherOf } from '../../../relabel/rules';
import type { Size } from '../../kit/canvas';
import type { Palette } from '../../kit/palette';
import type { AnyRule } from '../live-rule';
import { type Band, bandAt, type PlacedGroup } from './matrix-layout';
import { HEATMAPS, type Heatmap, rgbOf } from './matrix-scales';

/** The room round the maps, in drawing units. The stylesheet lays their titles out by the same figures. */
export type Margins = Record<'left' | 'right' | 'gap' | 'top' | 'bottom', number>;

export interface Sheet {
  scores: Scores;
  columns: number[];
  groups: PlacedGroup[];
  size: Size;
  margins: Margins;
  classNames: readonly string[];
}

export function geometry({ size, columns, margins }: Sheet) {
  const width =
    (size.width - margins.left - margins.right - margins.gap * (HEATMAPS.length - 1)) / HEATMAPS.length;
  return {
    width,
    cell: width / columns.length,
    leftOf: (place: number) => margins.left + place * (width + margins.gap),
  };
}

export function valuesAt(
  scores: Scores,
  tau: number,
  rule: AnyRule,
): Record<Heatmap['key'], (row: number, column: number) => number> {
  const { classes, posteriors, z, labels, weights } = scores;
  const [thresholds, rate, weigh] = [
    thresholdsAt(scores, tau),
    rateLookup(scores, tau, rule),
    weigherOf(rule),
  ];
  return {
    posterior: (row, column) => posteriors[row * classes + column],
    z: (row, column) => z[row * classes + column],
    squashed: (row, column) => squash(z[row * classes + column], thresholds[column]),
    weight: (row, column) => weigh(weights, labels[row], column),
    rate,
  };
}

let scratch: HTMLCanvasElement | undefined;

/** One pixel for each column and each line of the screen, so that the cost does not grow with the rows. */
export function paintMap(
  context: CanvasRenderingContext2D,
  palette: Palette,
  maps: Sheet,
  place: number,
  valueAt: (row: number, column: number) => number,
) {
  const { columns, groups, size, margins } = maps;
  const height = size.height - margins.top - margins.bottom;
  const lines = Math.max(Math.round(height * context.getTransform().d), 1);
  const image = new ImageData(columns.length, lines);
  for (const group of groups) {
    for (
      let line = Math.round((group.top / height) * lines);
      line < ((group.top + group.height) / height) * lines - 0.5;
      line++
    ) {
      const { row } = bandAt(group.bands, ((line + 0.5) / lines) * height) as Band;
      columns.forEach((column, at) => {
        const pixel = 4 * (line * columns.length + at);
        image.data.set(rgbOf(HEATMAPS[place], valueAt(row, column), palette), pixel);
        image.data[pixel + 3] = 255;
      });
    }
  }
  scratch ??= document.createElement('canvas');
  if (scratch.width !== columns.length || scratch.height !== lines)
    Object.assign(scratch, { width: columns.length, height: lines });
  scratch.getContext('2d')?.putImageData(image, 0, 0);
  const { width, leftOf } = geometry(maps);
  context.imageSmoothingEnabled = false;
  context.drawImage(scratch, leftOf(place), margins.top, width, height);
}
