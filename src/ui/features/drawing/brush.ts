/** What the brush and the eraser do to a drawing. Places are in data coordinates. */
import { randomNormal } from 'd3-random';
import { DRAWING_HALF, dotAt, trainingSample } from '../../../data/drawing';
import { countDots, type Dot, type Drawing, MAX_DOTS } from '../../../data/drawing-format';
import type { Experiment } from '../../../experiment/settings/experiment';
import type { Population } from '../../../experiment/setup/population';
import { indices } from '../../../math/arrays';
import type { Random } from '../../../math/random';
import type { Extent } from '../../../pictures/regions';
import type { Point } from '../../kit/canvas';

/** A wide brush fills in a common class quickly; a fine one places a rare class dot by dot. */
export const BRUSHES = {
  wide: { dots: 6, scatter: 0.14, spacing: 0.08, radius: 0.36 },
  fine: { dots: 1, scatter: 0.02, spacing: 0.1, radius: 0.18 },
};

export type Brush = (typeof BRUSHES)[keyof typeof BRUSHES];

/** Leaves room to paint on a copied scene before it outgrows the link. */
const MOST_DOTS_COPIED = 2500;

/** Where the brush touches down on its way, evenly spaced however fast the pointer moves. */
export function dabsBetween(from: Point, to: Point, spacing: number): Point[] {
  const steps = Math.hypot(to.x - from.x, to.y - from.y) / spacing;
  return indices(Math.floor(steps + 1e-9)).map((step) => ({
    x: from.x + ((to.x - from.x) * (step + 1)) / steps,
    y: from.y + ((to.y - from.y) * (step + 1)) / steps,
  }));
}

export function painted(
  drawing: Drawing,
  label: number,
  dabs: Point[],
  brush: Brush,
  random: Random,
): Drawing {
  const scatter = randomNormal.source(random)(0, brush.scatter);
  const fresh = dabs
    .flatMap(({ x, y }) => indices(brush.dots).map(() => dotAt({ x: x + scatter(), y: y + scatter() })))
    .slice(0, MAX_DOTS - countDots(drawing));
  return indices(Math.max(drawing.length, label + 1)).map((other) =>
    other === label ? [...new Set([...(drawing[label] ?? []), ...fresh])] : (drawing[other] ?? []),
  );
}

export type PlaceOf = (dot: Dot, label: number) => Point;

/** Where each dot's sample is seen. Remembered, as the eraser asks for all of them at every move. */
export function samplePlaces({
  data,
  seed,
}: Pick<Experiment, 'seed'> & { data: { spread: number } }): PlaceOf {
  const known: Map<Dot, Point>[] = [];
  return (dot, label) => {
    known[label] ??= new Map();
    const place = known[label].get(dot) ?? trainingSample(dot, label, data.spread, seed);
    known[label].set(dot, place);
    return place;
  };
}

/** Removes the dots whose samples are seen under the eraser, of every class. */
export function erased(drawing: Drawing, dabs: Point[], { radius }: Brush, placeOf: PlaceOf): Drawing {
  const isUnder = ({ x, y }: Point) => dabs.some((dab) => Math.hypot(dab.x - x, dab.y - y) <= radius);
  return drawing.map((dots, label) => dots.filter((dot) => !isUnder(placeOf(dot, label))));
}

/** The samples on screen as dots in the same places. Many are thinned, all classes alike. */
export function copied({ dataset, dealtRows }: Population, { left, right, bottom, top }: Extent): Drawing {
  const { values, labels } = dataset.train;
  const rows = dealtRows.flatMap((dealt) => [...dealt]).sort((a, b) => a - b);
  const stride = Math.ceil(rows.length / MOST_DOTS_COPIED);
  const fitted = (value: number, low: number, high: number) =>
    DRAWING_HALF * ((2 * (value - low)) / (high - low) - 1);
  return indices(dataset.classes.length).map((label) =>
    rows
      .filter((row) => labels[row] === label)
      .filter((_, at) => at % stride === 0)
      .map((row) =>
        dotAt({ x: fitted(values[2 * row], left, right), y: fitted(values[2 * row + 1], bottom, top) }),
      ),
  );
}
