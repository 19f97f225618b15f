/** What a client keeps to itself: its points, or else its class mix and a few pictures. And the rings on them. */
import type { Dataset } from '../../../data/dataset';
import type { Population } from '../../../experiment/setup/population';
import { clamp, indices, sum } from '../../../math/arrays';
import type { Extent } from '../../../pictures/regions';
import { type Draw, type Point, traceCircle } from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import { spriteOf } from '../../kit/sprites';
import type { Move } from '../../state/labels';
import { squareSpace, within } from './draw-models';
import type { FloorPlan, Square } from './floor-plan';

const MOST_POINTS = 600;

/** For each client, the samples that are drawn and where. */
export type Exhibits = Map<number, Square>[];

const mixHeight = (side: number) => (side < 30 ? 0.35 * side : clamp(side / 7, 6, 12));

function placePoints({ train }: Dataset, rows: Uint32Array, square: Square, focus: Extent, first: number[]) {
  const { toBox } = squareSpace(square, focus);
  const side = clamp(square.side / 42, 1.5, 3.8);
  const stride = Math.ceil(rows.length / MOST_POINTS);
  const shown = [...first, ...rows.filter((_, at) => at % stride === 0)];
  return shown.map((sample): [number, Square] => {
    const { x, y } = toBox(train.values[2 * sample], train.values[2 * sample + 1]);
    return [sample, { x: x - side / 2, y: y - side / 2, side }];
  });
}

/** One of them is a sample that will be re-labelled, or there would be no ring to see. */
function placeFew(rows: Uint32Array, { x, y, side }: Square, first: number[]) {
  const across = clamp(Math.round(side / 34), 1, 5);
  const step = (side - mixHeight(side) - 2) / across;
  const count = across ** 2;
  const spread = indices(Math.min(count, rows.length)).map(
    (at) => rows[Math.floor((at * rows.length) / Math.min(count, rows.length))],
  );
  const shown = [...new Set([...first.slice(0, 1), ...spread])].slice(0, count).sort((a, b) => a - b);
  const [left, gap] = [x + (side - across * step) / 2, step > 14 ? 1 : 0.3];
  return shown.map((sample, at): [number, Square] => [
    sample,
    {
      x: left + (at % across) * step + gap,
      y: y + 1 + Math.floor(at / across) * step + gap,
      side: step - 2 * gap,
    },
  ]);
}

/** `telling` are moves whose samples should be among those drawn. */
export function exhibitsOf(
  { dataset, dealtRows }: Population,
  { slots }: FloorPlan,
  telling: Move[],
  focus?: Extent,
): Exhibits {
  const first = slots.map((): number[] => []);
  for (const { client, sample } of telling) first[client].push(sample);
  return slots.map(
    ({ picture }, client) =>
      new Map(
        focus
          ? placePoints(dataset, dealtRows[client], picture, focus, first[client])
          : dataset.image && placeFew(dealtRows[client], picture, first[client]),
      ),
  );
}

function drawPoints(
  context: CanvasRenderingContext2D,
  labels: Uint16Array,
  exhibit: Exhibits[number],
  order: number[],
) {
  for (const label of order) {
    context.beginPath();
    for (const [sample, { x, y, side }] of exhibit) {
      if (labels[sample] !== label) continue;
      if (side < 2.5) context.rect(x, y, side, side);
      else traceMark(context, label, x + side / 2, y + side / 2, side / 2);
    }
    context.fillStyle = classColour(label);
    context.fill();
  }
}

/** For a table, whose rows have no picture: a column for each class, as high as its count. */
function drawCounts(context: CanvasRenderingContext2D, counts: number[], { x, y, side }: Square): void {
  const [step, most] = [(0.84 * side) / counts.length, Math.max(...counts, 1)];
  counts.forEach((count, label) => {
    const height = count === 0 ? 0 : Math.max((0.84 * side * count) / most, 1);
    context.fillStyle = classColour(label);
    context.fillRect(x + 0.08 * side + (label + 0.1) * step, y + side - height, 0.8 * step, height);
  });
}

function drawMix(context: CanvasRenderingContext2D, counts: number[], { x, y, side }: Square): void {
  const [height, scale] = [mixHeight(side), side / (sum(counts) || 1)];
  counts.forEach((count, label) => {
    context.fillStyle = classColour(label);
    if (count > 0) context.fillRect(x, y + side - height, count * scale, height);
    x += count * scale;
  });
}

export function drawData(
  population: Population,
  { slots }: FloorPlan,
  exhibits: Exhibits,
  isPlane: boolean,
): Draw {
  const { dataset, trainCounts, clientCounts } = population;
  const rarestLast = indices(trainCounts.length).sort((a, b) => trainCounts[b] - trainCounts[a]);
  return (context, palette) => {
    slots.forEach(({ picture }, client) => {
      within(context, picture, () => {
        if (isPlane) return drawPoints(context, dataset.train.labels, exhibits[client], rarestLast);
        if (!dataset.image) return drawCounts(context, clientCounts[client], picture);
        drawMix(context, clientCounts[client], picture);
        for (const [sample, { x, y, side }] of exhibits[client])
          context.drawImage(spriteOf(dataset.train, dataset.image, sample), x, y, side, side);
      });
      context.strokeStyle = palette.muted;
      context.lineWidth = 0.6;
      context.strokeRect(picture.x, picture.y, picture.side, picture.side);
    });
  };
}

const holds = ({ x, y, side }: Square, point: Point) =>
  point.x > x && point.x < x + side && point.y > y && point.y < y + side;

/** Rings in the new label's colour. While `share` grows they close in on their samples. */
export function drawRings({ slots }: FloorPlan, exhibits: Exhibits, moves: Move[], share: number): Draw {
  return (context) => {
    const rings = new Map<number, Path2D>();
    for (const { client, sample, to } of moves) {
      const place = exhibits[client].get(sample);
      if (!place) continue;
      const middle = { x: place.x + place.side / 2, y: place.y + place.side / 2 };
      if (!holds(slots[client].picture, middle)) continue;
      if (!rings.has(to)) rings.set(to, new Path2D());
      const radius = place.side > 5 ? 0.56 * place.side : 0.4 + place.side;
      traceCircle(rings.get(to) as Path2D, middle, radius + 9 * (1 - share));
      // A line of under a pixel is much quicker to stroke, and the plane has many rings.
      context.lineWidth = place.side > 5 ? 2.2 : place.side > 2.5 ? 1.3 : 0.99;
    }
    context.globalAlpha = share;
    for (const [to, path] of rings) {
      context.strokeStyle = classColour(to);
      context.stroke(path);
    }
  };
}
