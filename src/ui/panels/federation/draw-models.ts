/** A model in a small square: its regions on the plane, or a bar for its accuracy on each class. */
import type { Extent } from '../../../pictures/regions';
import { classColour } from '../../kit/class-style';
import type { Palette } from '../../kit/palette';
import { type PlaneSpace, pathOf } from '../boundary/plane-space';
import type { Square } from './floor-plan';
import type { Portrait } from './portraits';

export interface Easel {
  context: CanvasRenderingContext2D;
  palette: Palette;
  /** The part of the plane that a square shows. */
  focus?: Extent;
}

export function squareSpace({ x, y, side }: Square, { left, right, top }: Extent): PlaneSpace {
  const scale = side / (right - left);
  return {
    toBox: (across, up) => ({ x: x + (across - left) * scale, y: y + (top - up) * scale }),
    toData: (point) => ({ x: left + (point.x - x) / scale, y: top - (point.y - y) / scale }),
  };
}

export function within(context: CanvasRenderingContext2D, { x, y, side }: Square, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(x, y, side, side);
  context.clip();
  draw();
  context.restore();
}

function eachBar(
  accuracies: (number | null)[],
  { x, y, side }: Square,
  draw: (bar: number[], label: number) => void,
) {
  const margin = 0.1 * side;
  const step = (side - 2 * margin) / accuracies.length;
  accuracies.forEach((accuracy, label) => {
    const height = Math.max(((accuracy ?? 0) / 100) * (side - 2 * margin), 0.7);
    draw([x + margin + label * step, y + side - margin - height, 0.8 * step, height], label);
  });
}

/** Only a model's lines, so that several can lie over each other. */
export function outlineModel(
  { context, palette, focus }: Easel,
  square: Square,
  portrait: Portrait,
  opacity = 1,
) {
  within(context, square, () => {
    context.globalAlpha *= opacity;
    context.strokeStyle = context.fillStyle = palette.text;
    context.lineWidth = opacity === 1 && square.side > 70 ? 1.5 : 0.99;
    if (Array.isArray(portrait))
      eachBar(portrait, square, ([x, y, width]) => context.fillRect(x, y, width, 0.8));
    else if (focus) context.stroke(pathOf(portrait.borders, squareSpace(square, focus)));
  });
}

export function paintModel(easel: Easel, square: Square, portrait: Portrait, opacity: number): void {
  const { context, focus } = easel;
  if (Array.isArray(portrait)) {
    eachBar(portrait, square, ([x, y, width, height], label) => {
      context.fillStyle = classColour(label);
      context.fillRect(x, y, width, height);
    });
    return;
  }
  within(context, square, () => {
    context.globalAlpha *= opacity;
    portrait.areas.forEach((rings, label) => {
      context.fillStyle = classColour(label);
      if (focus) context.fill(pathOf(rings, squareSpace(square, focus)), 'evenodd');
    });
  });
  outlineModel(easel, square, portrait);
}

/** A model without any data behind it: the server's, or one on its way. */
export function paintBareModel(easel: Easel, square: Square, portrait: Portrait): void {
  const { context, palette } = easel;
  const { x, y, side } = square;
  context.fillStyle = palette.paper;
  context.fillRect(x, y, side, side);
  paintModel(easel, square, portrait, 0.38);
  context.strokeStyle = palette.text;
  context.lineWidth = side > 40 ? 1.5 : 0.99;
  context.strokeRect(x, y, side, side);
}
