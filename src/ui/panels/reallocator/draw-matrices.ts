/** Draws the paper's matrices with their margins: labels before them, new labels after, thresholds beneath. */
import { thresholdsAt } from '../../../relabel/reallocator';
import { fixed } from '../../../text/format';
import type { Draw } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';
import { distinctName } from '../../kit/distinct-names';
import type { AnyRule } from '../live-rule';
import { geometry, paintMap, type Sheet, valuesAt } from './matrix-cells';
import type { Band } from './matrix-layout';
import { HEATMAPS, rgbOf, textOn, usesMatrix } from './matrix-scales';

/** A narrower column has no room for a number. */
const NUMBER_WIDTH = 24;

/** 0.93 as .93, to fit a cell. */
const brief = (value: number) => (value >= 0.995 ? '1' : value < 0.005 ? '0' : fixed(value, 2).slice(1));

/** Short names stand over their columns, and longer ones read upward. */
export const areUpright = (names: readonly string[]) => names.every((name) => name.length < 3);

function nameColumns(context: CanvasRenderingContext2D, maps: Sheet, names: readonly string[]): void {
  const { cell, leftOf } = geometry(maps);
  const isUpright = areUpright(names);
  for (const place of HEATMAPS.keys()) {
    maps.columns.forEach((column, at) => {
      context.save();
      context.translate(leftOf(place) + (at + 0.5) * cell, maps.margins.top - (isUpright ? 12 : 6));
      if (!isUpright) context.rotate(-Math.PI / 2);
      context.textAlign = isUpright ? 'center' : 'left';
      context.fillText(distinctName(names, column, 9), 0, 0, isUpright ? cell : maps.margins.top - 6);
      context.restore();
    });
  }
}

/** Q, z, ϖ and the axes: all that τ does not change. */
export function drawFixedMaps(maps: Sheet, rule: AnyRule): Draw {
  return (context, palette) => {
    const { margins, columns, groups, classNames } = maps;
    const { cell, leftOf } = geometry(maps);
    const values = valuesAt(maps.scores, 0, rule);
    HEATMAPS.forEach(({ key }, place) => {
      if (usesMatrix(rule, key) && key !== 'squashed' && key !== 'rate')
        paintMap(context, palette, maps, place, values[key]);
      columns.forEach((column, at) => {
        context.fillStyle = classColour(column);
        context.fillRect(leftOf(place) + at * cell + 0.5, margins.top - 4, cell - 1, 3);
      });
    });
    for (const { label, top, height } of groups) {
      context.fillStyle = classColour(label);
      context.fillRect(margins.left - 4, margins.top + top, 3, height);
    }
    Object.assign(context, { font: palette.font(13), textBaseline: 'middle', fillStyle: palette.text });
    nameColumns(context, maps, classNames);
    for (const { label, top, height, rows } of groups) {
      const middle = margins.top + top + height / 2;
      Object.assign(context, { textAlign: 'right', fillStyle: palette.text });
      context.fillText(distinctName(classNames, label, 11), margins.left - 7, middle, margins.left - 7);
      if (cell < NUMBER_WIDTH || height < 13) continue;
      columns.forEach((column, at) => {
        const weight = values.weight(rows[0], column);
        Object.assign(context, {
          textAlign: 'center',
          fillStyle: textOn(rgbOf(HEATMAPS[3], weight, palette)),
        });
        context.fillText(brief(weight), leftOf(3) + (at + 0.5) * cell, middle);
      });
    }
  };
}

/** The thresholds, tanh, ρ and the new labels. */
export function drawTauMaps(maps: Sheet, rule: AnyRule, tau: number, newLabels?: Uint16Array): Draw {
  return (context, palette) => {
    const { scores, size, columns, margins } = maps;
    const { cell, leftOf } = geometry(maps);
    const values = valuesAt(scores, tau, rule);
    paintMap(context, palette, maps, 4, values.rate);
    if (usesMatrix(rule, 'squashed')) paintMap(context, palette, maps, 2, values.squashed);
    for (const { row, top, height } of maps.groups.flatMap(({ bands }) => bands)) {
      if (!newLabels || newLabels[row] === scores.labels[row]) continue;
      context.fillStyle = classColour(newLabels[row]);
      context.fillRect(
        size.width - margins.right + 4,
        margins.top + top,
        margins.right - 4,
        Math.max(height - 0.5, 0.7),
      );
    }
    const baseline = size.height - 3;
    Object.assign(context, { font: palette.font(13), textAlign: 'right', fillStyle: palette.muted });
    context.fillText('new label ↑', size.width, baseline);
    if (!usesMatrix(rule, 'squashed')) return;
    context.fillText(cell < NUMBER_WIDTH ? 't' : 'thresholds', leftOf(1) - 5, baseline);
    const all = thresholdsAt(scores, tau);
    const shown = columns.map((column) => all[column]);
    Object.assign(context, {
      font: palette.font(13),
      textAlign: cell < NUMBER_WIDTH ? 'left' : 'center',
      fillStyle: palette.text,
    });
    if (cell < NUMBER_WIDTH)
      context.fillText(
        `${fixed(Math.min(...shown), 1)} to ${fixed(Math.max(...shown), 1)}`,
        leftOf(1),
        baseline,
      );
    else
      for (const [at, cut] of shown.entries())
        context.fillText(fixed(cut, 1), leftOf(1) + (at + 0.5) * cell, baseline, cell - 2);
  };
}

/** Outlines the open column in every map, and one row across them. */
export function drawOutlines(maps: Sheet, column: number, band?: Band): Draw {
  return (context, palette) => {
    const { margins, size } = maps;
    const { cell, leftOf } = geometry(maps);
    const at = maps.columns.indexOf(column);
    Object.assign(context, { strokeStyle: palette.text, lineWidth: 1.5 });
    for (const place of at < 0 ? [] : HEATMAPS.keys())
      context.strokeRect(
        leftOf(place) + at * cell,
        margins.top - 0.5,
        cell,
        size.height - margins.top - margins.bottom + 1,
      );
    if (!band) return;
    Object.assign(context, { strokeStyle: palette.text, lineWidth: 0.99 });
    context.strokeRect(
      margins.left - 5,
      margins.top + band.top,
      size.width - margins.left + 4.5,
      Math.max(band.height, 2),
    );
  };
}
