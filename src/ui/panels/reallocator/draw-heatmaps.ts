/** Draws the heatmaps side by side: labels before them, new labels after, thresholds beneath. */
import { squash } from '../../../relabel/equations';
import { type Scores, thresholdsAt } from '../../../relabel/reallocator';
import { type Rule, ruleRates, weigherOf } from '../../../relabel/rules';
import { fixed } from '../../../text/format';
import type { Draw, Size } from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import type { Ink } from '../../kit/ink';
import { type Band, bandAt, type PlacedGroup } from './layout';
import { rgbOf, STAGES, type Stage, textOn } from './stages';

/** In drawing units. The stylesheet lays the titles and numbers out by the same figures. */
export const FRAME = { left: 22, right: 18, gap: 10, top: 13, bottom: 17 };
/** A narrower column has no room for a number. */
const NUMBER_WIDTH = 15;

export interface Heatmaps {
  scores: Scores;
  columns: number[];
  groups: PlacedGroup[];
  size: Size;
}

function geometry({ size, columns }: Heatmaps) {
  const width = (size.width - FRAME.left - FRAME.right - FRAME.gap * (STAGES.length - 1)) / STAGES.length;
  return {
    width,
    cell: width / columns.length,
    leftOf: (stage: number) => FRAME.left + stage * (width + FRAME.gap),
  };
}

function valuesAt(
  scores: Scores,
  tau: number,
  rule: Rule,
): Record<Stage['key'], (row: number, column: number) => number> {
  const { classes, posteriors, z, labels, weights } = scores;
  const [thresholds, rates, weigh] = [
    thresholdsAt(scores, tau),
    ruleRates(rule, scores, tau),
    weigherOf(rule),
  ];
  return {
    posterior: (row, column) => posteriors[row * classes + column],
    z: (row, column) => z[row * classes + column],
    squashed: (row, column) => squash(z[row * classes + column], thresholds[column]),
    weight: (row, column) => weigh(weights, labels[row], column),
    rate: (row, column) => rates[row * classes + column],
  };
}

/** Whether a rule uses a stage at all. */
export function usesStage(rule: Rule, { key }: Stage): boolean {
  return rule !== 'no-z' || (key !== 'z' && key !== 'squashed');
}

let scratch: OffscreenCanvas | undefined;

/** One pixel for each column and each line of the screen, so that the cost does not grow with the rows. */
function paintMap(
  context: CanvasRenderingContext2D,
  ink: Ink,
  maps: Heatmaps,
  stage: number,
  valueAt: (row: number, column: number) => number,
) {
  const { columns, groups, size } = maps;
  const height = size.height - FRAME.top - FRAME.bottom;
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
        [image.data[pixel], image.data[pixel + 1], image.data[pixel + 2]] = rgbOf(
          STAGES[stage],
          valueAt(row, column),
          ink,
        );
        image.data[pixel + 3] = 255;
      });
    }
  }
  scratch ??= new OffscreenCanvas(1, 1);
  Object.assign(scratch, { width: columns.length, height: lines });
  scratch.getContext('2d')?.putImageData(image, 0, 0);
  const { width, leftOf } = geometry(maps);
  context.imageSmoothingEnabled = false;
  context.drawImage(scratch, leftOf(stage), FRAME.top, width, height);
}

function mark(context: CanvasRenderingContext2D, label: number, x: number, y: number, radius: number) {
  context.fillStyle = classColour(label);
  context.beginPath();
  traceMark(context, label, x, y, radius);
  context.fill();
}

/** 0.93 as .93, to fit a cell. */
const brief = (value: number) => (value >= 0.995 ? '1' : value < 0.005 ? '0' : fixed(value, 2).slice(1));

/** Q, z, ϖ and the axes: all that τ does not change. */
export function drawFixedMaps(maps: Heatmaps, rule: Rule): Draw {
  return (context, ink) => {
    const { cell, leftOf } = geometry(maps);
    const values = valuesAt(maps.scores, 0, rule);
    STAGES.forEach((stage, at) => {
      if (!usesStage(rule, stage)) return;
      if (stage.key !== 'squashed' && stage.key !== 'rate')
        paintMap(context, ink, maps, at, values[stage.key]);
      for (const [place, column] of maps.columns.entries()) {
        mark(
          context,
          column,
          leftOf(at) + (place + 0.5) * cell,
          FRAME.top / 2 - 1,
          Math.min(3.6, cell * 0.36),
        );
      }
    });
    Object.assign(context, { font: ink.font(9.5), textAlign: 'center', textBaseline: 'middle' });
    for (const { label, top, height, rows } of maps.groups) {
      const middle = FRAME.top + top + height / 2;
      mark(context, label, 6, middle, Math.min(4, height / 2));
      context.fillRect(FRAME.left - 7, FRAME.top + top, 4, height);
      if (cell < NUMBER_WIDTH || height < 10) continue;
      maps.columns.forEach((column, place) => {
        const weight = values.weight(rows[0], column);
        context.fillStyle = textOn(rgbOf(STAGES[3], weight, ink));
        context.fillText(brief(weight), leftOf(3) + (place + 0.5) * cell, middle);
      });
    }
  };
}

/** The thresholds, tanh, ρ and the new labels. */
export function drawTauMaps(maps: Heatmaps, rule: Rule, tau: number, newLabels?: Uint16Array): Draw {
  return (context, ink) => {
    const { scores, size, columns } = maps;
    const { cell, leftOf, width } = geometry(maps);
    const values = valuesAt(scores, tau, rule);
    paintMap(context, ink, maps, 4, values.rate);
    for (const { row, top, height } of maps.groups.flatMap(({ bands }) => bands)) {
      if (!newLabels || newLabels[row] === scores.labels[row]) continue;
      context.fillStyle = classColour(newLabels[row]);
      context.fillRect(
        size.width - FRAME.right + 4,
        FRAME.top + top,
        FRAME.right - 4,
        Math.max(height - 0.5, 0.7),
      );
    }
    if (rule === 'no-z') return;
    paintMap(context, ink, maps, 2, values.squashed);

    const thresholds = thresholdsAt(scores, tau);
    const top = size.height - FRAME.bottom + 3;
    Object.assign(context, { font: ink.font(9.5), textAlign: 'center', textBaseline: 'middle' });
    columns.forEach((column, place) => {
      const threshold = thresholds[column];
      const colour = rgbOf(STAGES[1], threshold, ink);
      context.fillStyle = `rgb(${colour})`;
      context.fillRect(leftOf(1) + place * cell, top, cell, 13);
      context.fillStyle = textOn(colour);
      if (cell >= NUMBER_WIDTH)
        context.fillText(
          fixed(threshold, threshold < 9.95 ? 1 : 0),
          leftOf(1) + (place + 0.5) * cell,
          top + 7,
          cell - 1,
        );
    });
    Object.assign(context, { font: ink.font(11), textAlign: 'right', fillStyle: ink.muted });
    context.fillText('thresholds t', leftOf(1) - 5, top + 7);
    context.fillText('new label ↑', size.width, top + 7);
    if (cell >= NUMBER_WIDTH) return;
    const shown = columns.map((column) => thresholds[column]);
    context.textAlign = 'left';
    context.fillText(
      `${fixed(Math.min(...shown), 1)} to ${fixed(Math.max(...shown), 1)}`,
      leftOf(1) + width + 5,
      top + 7,
    );
  };
}

/** Outlines one row across all maps, and its deciding cell in each. */
export function drawRowOutline(maps: Heatmaps, band: Band | undefined, column: number): Draw {
  return (context, ink) => {
    if (!band) return;
    const { cell, leftOf } = geometry(maps);
    const [top, height] = [FRAME.top + band.top, Math.max(band.height, 2)];
    context.strokeStyle = ink.text;
    context.lineWidth = 0.75;
    context.strokeRect(FRAME.left - 8, top, maps.size.width - FRAME.left + 7.5, height);
    const place = maps.columns.indexOf(column);
    if (place < 0) return;
    context.lineWidth = 1.75;
    for (const stage of STAGES.keys()) context.strokeRect(leftOf(stage) + place * cell, top, cell, height);
  };
}
