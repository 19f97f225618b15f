/** The layers of the 2-D boundary picture, from the bottom up. */
import type { Population } from '../../../experiment/setup/population';
import type { Regions } from '../../../pictures/regions';
import { type Draw, type Point, type Size, traceCircle } from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import type { PlanePicture } from '../../state/frame';
import type { Move } from '../../state/labels';
import { type PlaneSpace, pathOf } from './plane-space';

export const BASELINE_DASH = [6, 4];
export const WON_OPACITY = 0.42;
export const REGION_OPACITY = 0.1;
/** More than this many of a class only blacken the picture. */
const MOST_POINTS_A_CLASS = 2000;

export function drawRegions({ baseline, fedrela }: PlanePicture, space: PlaneSpace, size: Size): Draw {
  return (context) => {
    (fedrela ?? baseline).areas.forEach((rings, label) => {
      const area = pathOf(rings, space);
      context.fillStyle = classColour(label);
      context.globalAlpha = REGION_OPACITY;
      context.fill(area, 'evenodd');
      if (!fedrela) return;
      const notOwnBefore = pathOf(baseline.areas[label], space);
      notOwnBefore.rect(0, 0, size.width, size.height);
      context.save();
      context.clip(area, 'evenodd');
      context.globalAlpha = WON_OPACITY - REGION_OPACITY;
      context.fill(notOwnBefore, 'evenodd');
      context.restore();
    });
  };
}

/** With a client picked, the others' samples recede. */
export function drawSamples(population: Population, place: (sample: number) => Point, picked?: number): Draw {
  const { dataset, clientRows, trainCounts } = population;
  const largest = Math.max(...trainCounts);
  return (context, palette) => {
    const paths = trainCounts.map(() => ({ near: new Path2D(), far: new Path2D() }));
    const isScarce = (label: number) => trainCounts[label] <= Math.max(largest / 5, 60);
    clientRows.forEach((rows, client) => {
      for (const sample of rows) {
        const label = dataset.train.labels[sample];
        if (client !== picked && sample % Math.ceil(trainCounts[label] / MOST_POINTS_A_CLASS) !== 0) continue;
        const { x, y } = place(sample);
        const path = paths[label][picked === undefined || picked === client ? 'near' : 'far'];
        traceMark(path, label, x, y, isScarce(label) ? 3 : client === picked ? 2.2 : 1.6);
      }
    });
    context.strokeStyle = palette.paper;
    context.lineWidth = 1.5;
    for (const label of [...trainCounts.keys()].sort((a, b) => trainCounts[b] - trainCounts[a])) {
      context.fillStyle = classColour(label);
      context.globalAlpha = 0.14;
      context.fill(paths[label].far);
      context.globalAlpha = isScarce(label) || picked !== undefined ? 1 : 0.5;
      if (isScarce(label)) context.stroke(paths[label].near);
      context.fill(paths[label].near);
    }
  };
}

/**
 * Without a GPU, a line of up to one pixel is stroked five times quicker than a wider one. So a ring
 * that is a pixel or two wide is made of that many strands.
 */
function strandsOf(radius: number, width: number, pixel: number) {
  const count = Math.max(Math.round(width / pixel), 1);
  if (count > 2) return { radii: [radius], width };
  const reach = (width - pixel) / 2;
  return { radii: count === 1 ? [radius] : [radius - reach, radius + reach], width: 0.99 * pixel };
}

/** A ring in the new label's colour round each sample that changed. */
export function drawMoves(moves: Move[], place: (sample: number) => Point, picked?: number): Draw {
  return (context, palette) => {
    const rings = new Map<string, { path: Path2D; to: number; isFar: boolean }>();
    const radius = moves.length > 400 ? 3.2 : 4.2;
    const { radii, width } = strandsOf(radius, (radius / 2.8) * palette.weight, 1 / context.getTransform().a);
    for (const { sample, client, to } of moves) {
      const isFar = picked !== undefined && client !== picked;
      const ring = rings.get(`${to} ${isFar}`) ?? { path: new Path2D(), to, isFar };
      rings.set(`${to} ${isFar}`, ring);
      for (const strand of radii) traceCircle(ring.path, place(sample), strand);
    }
    context.lineWidth = width;
    for (const { path, to, isFar } of rings.values()) {
      context.strokeStyle = classColour(to);
      context.globalAlpha = isFar ? 0.2 : 1;
      context.stroke(path);
    }
  };
}

/** Veils the picture so far, and draws these samples again, large. */
export function drawHighlight(
  samples: ReadonlySet<number>,
  labels: Uint16Array,
  place: (sample: number) => Point,
  size: Size,
): Draw {
  return (context, palette) => {
    context.fillStyle = palette.paper;
    context.globalAlpha = 0.55;
    context.fillRect(0, 0, size.width, size.height);
    context.globalAlpha = 1;
    for (const sample of samples) {
      const { x, y } = place(sample);
      context.fillStyle = classColour(labels[sample]);
      context.beginPath();
      traceMark(context, labels[sample], x, y, 3);
      context.fill();
    }
  };
}

export function drawBorders({ baseline, fedrela, best }: PlanePicture, space: PlaneSpace): Draw {
  return (context, palette) => {
    const stroke = (regions: Regions | undefined, colour: string, width: number, dash: number[] = []) => {
      if (!regions) return;
      context.strokeStyle = colour;
      context.lineWidth = width * palette.weight;
      context.setLineDash(dash.map((length) => length * palette.weight));
      context.stroke(pathOf(regions.borders, space));
    };
    context.lineJoin = 'round';
    context.lineCap = 'round';
    stroke(best, palette.muted, 1.6, [0.1, 4.5]);
    context.lineCap = 'butt';
    stroke(baseline, palette.text, 1.4, BASELINE_DASH);
    stroke(fedrela, palette.text, 2);
  };
}
