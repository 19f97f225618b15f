/** One lane of test samples, a row each, across a class's boundary. */
import { clamp } from '../../../math/arrays';
import type { Draw, Size } from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import { BASELINE_DASH, REGION_OPACITY } from './draw-plane';

export interface LeadScale {
  range: readonly [number, number];
  baseline: Float32Array;
  /** The baseline's again, before labels change. */
  after: Float32Array;
}

/** Keeps marks at the ends of the scale whole. As a share of the width. */
const INSET = 0.025;

/** From 0 at the left edge to 1 at the right. Leads beyond the scale stand at its ends. */
export function shareAcross([low, high]: LeadScale['range'], lead: number): number {
  return INSET + (1 - 2 * INSET) * clamp((lead - low) / (high - low), 0, 1);
}

export function drawLane(
  rows: readonly number[],
  labels: Uint16Array,
  label: number,
  { range, baseline, after }: LeadScale,
  { width, height }: Size,
): Draw {
  const x = (lead: number) => width * shareAcross(range, lead);
  const pitch = height / rows.length;
  const y = (rank: number) => (rank + 0.5) * pitch;
  return (context, palette) => {
    context.fillStyle = palette.line;
    context.globalAlpha = 0.22;
    context.fillRect(0, 0, x(0), height);
    context.fillStyle = classColour(label);
    context.globalAlpha = 1.3 * REGION_OPACITY;
    context.fillRect(x(0), 0, width - x(0), height);

    const thickness = clamp(pitch, 0.7, 2);
    rows.forEach((row, rank) => {
      const hasCrossed = baseline[row] > 0 !== after[row] > 0;
      context.globalAlpha = hasCrossed ? 0.75 : 0.2;
      context.fillStyle = classColour(labels[row]);
      const [from, to] = [x(baseline[row]), x(after[row])];
      context.fillRect(Math.min(from, to), y(rank) - thickness / 2, Math.abs(to - from), thickness);
    });
    const radius = clamp(0.5 * pitch + 1.2, 1.6, 4);
    rows.forEach((row, rank) => {
      context.globalAlpha = after[row] > 0 || pitch > 3 ? 1 : 0.55;
      context.fillStyle = classColour(labels[row]);
      context.beginPath();
      traceMark(context, labels[row], x(after[row]), y(rank), radius);
      context.fill();
    });

    context.globalAlpha = 1;
    context.strokeStyle = palette.text;
    context.lineWidth = 1.2 * palette.weight;
    context.setLineDash(BASELINE_DASH.map((length) => 0.6 * length * palette.weight));
    context.beginPath();
    rows.forEach((row, rank) => {
      // A step for each sample, so that even a single one shows where it stood.
      context.lineTo(x(baseline[row]), rank * pitch);
      context.lineTo(x(baseline[row]), (rank + 1) * pitch);
    });
    context.stroke();
    context.fillStyle = palette.text;
    context.fillRect(x(0) - palette.weight, 0, 2 * palette.weight, height);
  };
}
