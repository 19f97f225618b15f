/** Where words go on the plane, so that they name what they lie on and cover little. */
import { clamp, rowsByLabel } from '../../../math/arrays';
import { evenlySpaced } from '../../../pictures/leads';
import type { Point, Size } from '../../kit/canvas';

/** In drawing units. */
const LABEL_HEIGHT = 22;
const MARGIN = 6;
/** The search compares this many samples of each class with as many of every other. */
const SAMPLES_A_CLASS = 80;
const CALLOUT_REACH = 58;

export interface PlacedLabel extends Point {
  width: number;
}

export const widthOfText = (text: string) => 16 + 7.2 * text.length;

function inside({ x, y, width }: PlacedLabel, size: Size): PlacedLabel {
  return {
    x: clamp(x, width / 2 + MARGIN, size.width - width / 2 - MARGIN),
    y: clamp(y, LABEL_HEIGHT / 2 + MARGIN, size.height - LABEL_HEIGHT / 2 - MARGIN),
    width,
  };
}

/** From a label's box to a point, or to another label's box. */
function clearance(label: PlacedLabel, other: Point & { width?: number }): number {
  const across = Math.abs(label.x - other.x) - (label.width + (other.width ?? 0)) / 2;
  const down = Math.abs(label.y - other.y) - (other.width ? LABEL_HEIGHT : LABEL_HEIGHT / 2);
  return Math.hypot(Math.max(across, 0), Math.max(down, 0));
}

function clearest(places: PlacedLabel[], merit: (place: PlacedLabel) => number): PlacedLabel | undefined {
  const merits = places.map(merit);
  return places[merits.indexOf(Math.max(...merits))];
}

/** Each class's name goes on that one of its samples which is farthest from all other classes. */
export function placeClassNames(
  names: readonly string[],
  labels: ArrayLike<number>,
  place: (sample: number) => Point,
  size: Size,
): (PlacedLabel | undefined)[] {
  const points = rowsByLabel(labels, names.length).map((rows) =>
    evenlySpaced(rows, SAMPLES_A_CLASS).map(place),
  );
  const placed: (PlacedLabel | undefined)[] = [];
  points.forEach((own, label) => {
    const others = points.flatMap((theirs, other) => (other === label ? [] : theirs));
    const width = widthOfText(names[label]) + 14;
    const isFree = (spot: PlacedLabel) => placed.every((other) => !other || clearance(spot, other) > 0);
    const spots = own.map((point) => inside({ ...point, width }, size)).filter(isFree);
    placed.push(clearest(spots, (spot) => Math.min(...others.map((other) => clearance(spot, other)))));
  });
  return placed;
}

/** A little way from a point: off the names, and over as few of the busy places as can be. */
export function placeCallout(
  at: Point,
  text: string,
  names: readonly (PlacedLabel | undefined)[],
  busy: readonly Point[],
  size: Size,
): PlacedLabel {
  const width = widthOfText(text);
  const spots = [-1, 1].flatMap((side) =>
    [-1.2, -0.6, 0.6, 1.2].map((rise) =>
      inside(
        { x: at.x + side * (width / 2 + 0.8 * CALLOUT_REACH), y: at.y + rise * CALLOUT_REACH, width },
        size,
      ),
    ),
  );
  const covers = (spot: PlacedLabel, others: readonly (Point | undefined)[]) =>
    others.filter((other) => other && clearance(spot, other) < 6).length;
  return clearest(spots, (spot) => -1000 * covers(spot, [at, ...names]) - covers(spot, busy)) as PlacedLabel;
}
