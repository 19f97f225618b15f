/** The layers of the class-pair picture: test samples above, re-labelled training samples in a lane below. */
import { quantile } from 'd3-array';
import { clamp } from '../../../math/arrays';
import type { Margins } from '../../../pictures/class-pair';
import type { Draw, Point, Size } from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import type { ClassPairPicture } from '../../state/frame';

export const LANE_HEIGHT = 52;
const LANE_TITLE = 17;
const HEADING = 22;
const MARGIN = 8;

export interface PairSpace {
  /** Where the boundary stands. */
  zero: number;
  test(at: number, placement: Margins): Point;
  /** Training samples stand where the baseline puts them. */
  lane(at: number): Point;
}

/** The scale follows the baseline alone, so that it holds still during a drag. */
export function pairSpace(
  { baseline, heights, testRows }: ClassPairPicture,
  { width, height }: Size,
): PairSpace {
  const margins = baseline.margins.subarray(0, Math.max(testRows.length, 1));
  const [low, high] = [quantile(margins, 0.03) ?? 0, quantile(margins, 0.97) ?? 0];
  const [left, right] = [Math.min(low, -0.7 * high, -0.1), Math.max(high, -0.7 * low, 0.1)];
  const x = (margin: number) => MARGIN + clamp((margin - left) / (right - left), 0, 1) * (width - 2 * MARGIN);
  const y = (at: number, top: number, bottom: number) =>
    top + (0.5 - Math.tanh(heights[at] / 2) / 1.9) * (bottom - top);
  return {
    zero: x(0),
    test: (at, placement) => ({
      x: x(placement.margins[at]),
      y: y(at, HEADING + MARGIN, height - LANE_HEIGHT - MARGIN),
    }),
    lane: (at) => ({
      x: x(baseline.margins[at]),
      y: y(at, height - LANE_HEIGHT + LANE_TITLE + 4, height - 4),
    }),
  };
}

export function drawPair(picture: ClassPairPicture, labels: Uint16Array, space: PairSpace, size: Size): Draw {
  const { pair, testRows, baseline, fedrela } = picture;
  return (context, ink) => {
    const bottom = size.height - LANE_HEIGHT;
    context.globalAlpha = 0.1;
    context.fillStyle = classColour(pair[0]);
    context.fillRect(0, 0, space.zero, bottom);
    context.fillStyle = classColour(pair[1]);
    context.fillRect(space.zero, 0, size.width, bottom);

    testRows.forEach((row, at) => {
      const [from, to] = [space.test(at, baseline), space.test(at, fedrela)];
      const hasCrossed = from.x < space.zero !== to.x < space.zero;
      context.globalAlpha = hasCrossed ? 0.8 : 0.24;
      context.lineWidth = (hasCrossed ? 1.1 : 0.8) * ink.weight;
      context.strokeStyle = classColour(labels[row]);
      context.beginPath();
      context.moveTo(from.x, from.y);
      context.lineTo(to.x, to.y);
      context.stroke();
    });

    context.lineWidth = 0.9;
    testRows.forEach((row, at) => {
      const { x, y } = space.test(at, fedrela);
      const isTakenByThird = !pair.includes(fedrela.winners[at]);
      context.globalAlpha = isTakenByThird ? 0.8 : 0.95;
      context.fillStyle = isTakenByThird ? ink.paper : classColour(labels[row]);
      context.strokeStyle = classColour(labels[row]);
      context.beginPath();
      traceMark(context, labels[row], x, y, 2.5);
      context.fill();
      if (isTakenByThird) context.stroke();
    });

    context.globalAlpha = 1;
    context.fillStyle = ink.text;
    context.fillRect(space.zero - ink.weight, HEADING, 2 * ink.weight, bottom - HEADING);
    context.fillRect(space.zero - 0.5, bottom + LANE_TITLE, 1, LANE_HEIGHT);
  };
}
