/** What the brush works on: a drawing, or a scene seen as one. A scene stays as it is until a stroke changes it. */
import { DRAWING_HALF } from '../../../data/drawing';
import { type Drawing, readDrawing, writeDrawing } from '../../../data/drawing-format';
import type { Choices, Experiment } from '../../../experiment/settings/experiment';
import { withDefaults } from '../../../experiment/settings/schema';
import type { PlaneSpace } from '../../panels/boundary/plane-space';
import type { Frame, PlanePicture } from '../../state/frame';
import type { State } from '../../state/store';
import { copied, type PlaceOf, samplePlaces } from './brush';

/** What a drawing takes over from the scene that it starts from. The imbalance is in the copied dots. */
const CARRIED_OVER = /^(clients|model|training|relabel|algorithm|remedy)\./;

const copies = new WeakMap<object, string>();

/** The dots of what is on screen. */
export function pointsShown({ experiment: { data }, population, picture }: Frame): string {
  if (data.source === 'drawing' || picture.kind !== 'plane') return data.points;
  const points = copies.get(population) ?? writeDrawing(copied(population, picture.focus));
  copies.set(population, points);
  return points;
}

/** The dots of what is asked for, which training may not have caught up with. */
export function pointsInHand({ experiment: { data }, frame }: State): string {
  return data.source === 'drawing' || !frame ? data.points : pointsShown(frame);
}

export function drawingInHand(state: State): Drawing {
  return readDrawing(pointsInHand(state));
}

/** A scene's samples lie on their dots; a drawing's are scattered round them. */
export function placesIn({ data, seed }: Experiment): PlaceOf {
  return samplePlaces({ data: { spread: data.source === 'drawing' ? data.spread : 0 }, seed });
}

export function settingsCarriedOver(scene: Choices): Choices {
  return Object.fromEntries(Object.entries(withDefaults(scene)).filter(([path]) => CARRIED_OVER.test(path)));
}

/** The picture's space, in the coordinates that its dots have. */
export function drawingSpace(
  space: PlaneSpace,
  { left, right, bottom, top }: PlanePicture['focus'],
): PlaneSpace {
  const scale = (right - left) / (2 * DRAWING_HALF);
  const [centreX, centreY] = [(left + right) / 2, (bottom + top) / 2];
  return {
    toBox: (x, y) => space.toBox(centreX + x * scale, centreY + y * scale),
    toData(point) {
      const { x, y } = space.toData(point);
      return { x: (x - centreX) / scale, y: (y - centreY) / scale };
    },
  };
}
