/** Test samples piled along a class's lead, on both sides of its boundary. */
import { evenlySpaced, type LeadAxis } from '../../../pictures/leads';
import type { Draw, Size } from '../../kit/canvas';
import { BASELINE_DASH, REGION_OPACITY } from './draw-plane';

export interface Piles {
  axis: LeadAxis;
  /** The rows in each of the axis's bins. Before labels change there is no baseline apart from them. */
  piles: number[][];
  baseline?: number[][];
  /** The class's colour, and that of the piles if they are of other classes. */
  colour: string;
  isOwn: boolean;
  spriteOf?(row: number): CanvasImageSource;
}

/** Room for the words along the top. */
const HEAD = 24;

export function drawPiles(
  { axis, piles, baseline, colour, isOwn, spriteOf }: Piles,
  { width, height }: Size,
): Draw {
  const step = width / axis.bins;
  const zero = step * axis.below;
  // A lone sample is a block, and no tower.
  const tallest = Math.max(
    (height - HEAD) / (1.5 * step),
    ...[...piles, ...(baseline ?? [])].map(({ length }) => length),
  );
  const heightOf = (pile: number[]) => ((height - HEAD) * pile.length) / tallest;
  return (context, palette) => {
    Object.assign(context, { fillStyle: palette.text, globalAlpha: 0.04 });
    context.fillRect(0, 0, zero, height);
    Object.assign(context, { fillStyle: colour, globalAlpha: 1.5 * REGION_OPACITY });
    context.fillRect(zero, 0, width - zero, height);

    piles.forEach((pile, bin) => {
      if (pile.length === 0) return;
      const [x, rise, side] = [bin * step + 0.5, heightOf(pile), step - 1];
      context.globalAlpha = bin < axis.below ? 0.4 : 1;
      if (!spriteOf) {
        context.fillStyle = isOwn ? colour : palette.muted;
        context.fillRect(x, height - rise, side, rise);
        return;
      }
      // The pile's height is its count. The pictures that fill it are some of its own.
      context.save();
      context.beginPath();
      context.rect(x, height - rise, side, rise);
      context.clip();
      const tiles = Math.ceil(rise / step);
      const shown = evenlySpaced(pile, tiles);
      for (let tile = 0; tile < tiles; tile++)
        context.drawImage(
          spriteOf(shown[tile % shown.length]),
          x,
          height - (tile + 1) * step + 1,
          side,
          side,
        );
      context.restore();
    });

    context.globalAlpha = 1;
    if (baseline) {
      context.beginPath();
      baseline.forEach((pile, bin) => {
        for (const edge of [bin, bin + 1]) context.lineTo(edge * step, height - heightOf(pile));
      });
      Object.assign(context, { strokeStyle: palette.paper, lineWidth: 3 * palette.weight });
      context.stroke();
      Object.assign(context, { strokeStyle: palette.text, lineWidth: 1.4 * palette.weight });
      context.setLineDash(BASELINE_DASH.map((length) => 0.8 * length * palette.weight));
      context.stroke();
    }
    context.fillStyle = palette.text;
    context.fillRect(zero - palette.weight, 0, 2 * palette.weight, height);
  };
}
