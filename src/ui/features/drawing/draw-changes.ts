import type { Drawing } from '../../../data/drawing-format';
import { type Draw, type Point, traceCircle } from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import type { PlaneSpace } from '../../panels/boundary/plane-space';
import type { PlaceOf } from './brush';

/** Shows a stroke at once: covers the samples that `now` has lost since `shown`, and marks those it gained. */
export function drawChanges(shown: Drawing, now: Drawing, placeOf: PlaceOf, space: PlaneSpace): Draw {
  const onlyIn = (drawing: Drawing, other: Drawing): Point[][] =>
    drawing.map((dots, label) => {
      const shared = new Set(other[label]);
      const places = dots.filter((dot) => !shared.has(dot)).map((dot) => placeOf(dot, label));
      return places.map(({ x, y }) => space.toBox(x, y));
    });
  return (context, palette) => {
    context.beginPath();
    for (const place of onlyIn(shown, now).flat()) traceCircle(context, place, 5);
    context.fillStyle = palette.paper;
    context.fill();
    onlyIn(now, shown).forEach((places, label) => {
      context.beginPath();
      for (const { x, y } of places) traceMark(context, label, x, y, 2.4);
      context.fillStyle = classColour(label);
      context.fill();
    });
  };
}
