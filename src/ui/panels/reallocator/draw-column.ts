/** The open column, from the bottom up: axis, threshold and curves; dots and rings; the marked sample. */
import { clamp, indices } from '../../../math/arrays';
import { squash } from '../../../relabel/equations';
import { fixed, probability } from '../../../text/format';
import { type Draw, traceCircle } from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import { between } from '../../kit/motion';
import type { Palette } from '../../kit/palette';
import { type Column, HEAD, qOf, weightOf, xOfQ, xOfZ, zAtX, zOf } from './column';
import { isCandidate, type Pose, placeOf } from './pose';
import type { ShownClient } from './shown-client';

const CURVE_POINTS = 28;
/** More rings than this only thicken the curve. */
const MOST_RINGS = 600;

/** Ticks of Q give way to those of z as the dots slide. */
export function drawAxis(column: Column, slide: number): Draw {
  const { lanes, left, right, bottom, scores, target } = column;
  const [low, high] = column.zRange;
  const isClipped = zOf(column, scores.ranking[target * scores.labels.length]) > high;
  const zTicks = indices(high - low + 1)
    .map((step) => low + step)
    .filter((z) => !column.isTerse || z % 2 === 0);
  return (context, palette) => {
    context.fillStyle = palette.line;
    for (const { top, height } of lanes) context.fillRect(left, top + height - 0.75, right - left, 0.75);
    Object.assign(context, { font: palette.font(11), textAlign: 'center', fillStyle: palette.muted });
    const tick = (x: number, text: string) => {
      context.fillRect(x - 0.4, bottom, 0.8, 3);
      context.fillText(text, x, bottom + 13);
    };
    context.globalAlpha = Math.abs(2 * slide - 1);
    if (slide < 0.5) for (const q of [0, 0.25, 0.5, 0.75, 1]) tick(xOfQ(column, q), String(q));
    else for (const z of zTicks) tick(xOfZ(column, z), fixed(z, 0) + (z === high && isClipped ? '+' : ''));
  };
}

/** In each lane the chance of a new label: tanh from the threshold on, and that scaled by ϖ. */
function drawCurves(context: CanvasRenderingContext2D, palette: Palette, column: Column, pose: Pose): void {
  const hasZ = column.rule !== 'no-z';
  const [start, end] = [hasZ ? xOfZ(column, pose.cut) : xOfQ(column, 0), xOfQ(column, 1)];
  const curve = indices(CURVE_POINTS + 1).map((step) => {
    const x = between(start, end, (step / CURVE_POINTS) ** 2);
    return { x, height: hasZ ? squash(zAtX(column, x), pose.cut) : (x - start) / (end - start) };
  });
  for (const { labels, floor, rise } of column.lanes) {
    const trace = (scale: number) => {
      context.beginPath();
      for (const { x, height } of curve) context.lineTo(x, floor - height * rise * scale * pose.tanh);
    };
    Object.assign(context, { strokeStyle: palette.text, lineWidth: 0.99 });
    // Labels that share a lane each have their own ϖ, so it keeps only the curve before scaling.
    if (pose.weight > 0) {
      context.globalAlpha = 0.2 * pose.weight;
      trace(1);
      context.stroke();
    }
    context.globalAlpha = pose.tanh * (labels.length > 1 ? 1 - pose.weight : 1);
    trace(labels.length > 1 ? 1 : between(1, weightOf(column, labels[0]), pose.weight));
    context.stroke();
  }
}

export function drawCut(column: Column, pose: Pose): Draw {
  return (context, palette) => {
    const x = xOfZ(column, pose.cut);
    Object.assign(context, { fillStyle: palette.text, globalAlpha: 0.045 * pose.threshold });
    context.fillRect(x, HEAD, column.right - x, column.bottom - HEAD);
    Object.assign(context, { fillStyle: palette.accent, globalAlpha: pose.threshold });
    context.fillRect(x - 0.75, HEAD - 2, 1.5, column.bottom - HEAD + 2);
    if (pose.tanh > 0) drawCurves(context, palette, column, pose);
  };
}

export function winnersOf({ scores, target }: Column, newLabels?: Uint16Array): number[] {
  const rows = scores.labels.length;
  const byRank = scores.ranking.subarray(target * rows, (target + 1) * rows);
  return [...byRank.filter((row) => newLabels?.[row] === target && scores.labels[row] !== target)];
}

export function drawDots(
  column: Column,
  pose: Pose,
  winners: number[],
  spriteOf: ShownClient['spriteOf'],
): Draw {
  const { scores, radius, target } = column;
  const stride = Math.ceil(winners.length / MOST_RINGS);
  const ringed = pose.rings > 0 ? winners.filter((_, at) => at % stride === 0).reverse() : [];
  const rest = column.shown.filter((row) => !isCandidate(column, pose, row));
  const candidates = column.shown.filter((row) => isCandidate(column, pose, row));
  return (context, palette) => {
    const drawRows = (rows: number[], opacity: number, isRinged = false) => {
      const paths = new Map<number, Path2D>();
      for (const row of rows) {
        const [{ x, y }, label] = [placeOf(column, pose, row), scores.labels[row]];
        if (spriteOf) {
          const edge = isRinged ? 0.6 + 1.8 * pose.rings : 0.6;
          context.fillStyle = isRinged ? classColour(target) : palette.paper;
          context.globalAlpha = 1;
          context.fillRect(x - radius - edge, y - radius - edge, 2 * (radius + edge), 2 * (radius + edge));
          context.globalAlpha = opacity;
          context.drawImage(spriteOf(row), x - radius, y - radius, 2 * radius, 2 * radius);
        } else {
          if (!paths.has(label)) paths.set(label, new Path2D());
          traceMark(paths.get(label) as Path2D, label, x, y, radius);
        }
      }
      context.globalAlpha = opacity;
      for (const [label, path] of paths) {
        context.fillStyle = classColour(label);
        context.fill(path);
      }
    };
    drawRows(rest, between(spriteOf ? 1 : 0.8, palette.isDark ? 0.65 : 0.45, pose.threshold));
    drawRows(candidates, between(spriteOf ? 1 : 0.8, 1, pose.threshold));
    drawRows(ringed, 1, true);
    if (spriteOf) return;
    context.beginPath();
    for (const row of ringed)
      traceCircle(context, placeOf(column, pose, row), radius + 2.4 + 8 * (1 - pose.rings));
    Object.assign(context, { strokeStyle: classColour(target), lineWidth: 1.5, globalAlpha: pose.rings });
    context.stroke();
  };
}

/** One sample, with its name and the number that places it. */
export function drawMarked(
  column: Column,
  pose: Pose,
  row: number,
  name: string,
  spriteOf: ShownClient['spriteOf'],
): Draw {
  return (context, palette) => {
    const { x, y } = placeOf(column, pose, row);
    const reach = spriteOf ? column.radius + 4 : column.radius + 5.5;
    const label = column.scores.labels[row];
    Object.assign(context, { strokeStyle: palette.text, lineWidth: 1.75, fillStyle: classColour(label) });
    context.beginPath();
    if (spriteOf) {
      context.drawImage(spriteOf(row), x - reach, y - reach, 2 * reach, 2 * reach);
      context.rect(x - reach, y - reach, 2 * reach, 2 * reach);
    } else {
      traceMark(context, label, x, y, column.radius);
      context.fill();
      context.beginPath();
      traceCircle(context, { x, y }, reach);
    }
    context.stroke();

    const text = `${name}: ${pose.z < 0.5 ? `Q = ${probability(qOf(column, row))}` : `z = ${fixed(zOf(column, row), 1)}`}`;
    context.font = palette.font(11, 600);
    const { width } = context.measureText(text);
    const left = clamp(x - width / 2, column.left, Math.max(column.right - width, column.left));
    const top = y - reach - 16 < HEAD ? y + reach + 2 : y - reach - 16;
    context.fillStyle = palette.text;
    context.fillRect(left - 3, top, width + 6, 14);
    context.fillStyle = palette.paper;
    context.fillText(text, left, top + 11);
  };
}
