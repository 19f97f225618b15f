/**
 * A drawing as data. It is read as a density, like a scene: every dot is a small round Gaussian. Training
 * takes one draw from each dot, and the test set takes fresh ones, equally many for each class.
 */
import { randomNormal } from 'd3-random';
import { clamp } from '../math/arrays';
import { type Random, randomStream } from '../math/random';
import type { Dataset, LabelledSamples } from './dataset';
import { type Dot, GRID, readDrawing } from './drawing-format';
import { letterNames } from './scenes';

export const DRAWING_TITLE = 'Your drawing';
export const DRAWING_TEST_SAMPLES = 1000;
/** Half the side of the square on view. */
export const DRAWING_HALF = 2;
/** The grid reaches further, as a panel that is not square shows more. */
const REACH = 3;

interface Place {
  x: number;
  y: number;
}

export function dotAt({ x, y }: Place): Dot {
  const cell = (value: number) => clamp(Math.floor(((value + REACH) / (2 * REACH)) * GRID), 0, GRID - 1);
  return cell(x) * GRID + cell(y);
}

function drawFrom(dot: Dot, spread: number, random: Random): Place {
  const noise = randomNormal.source(random)(0, spread);
  const centre = (cell: number) => ((cell + 0.5) / GRID) * 2 * REACH - REACH;
  return { x: centre(Math.floor(dot / GRID)) + noise(), y: centre(dot % GRID) + noise() };
}

/** Keyed by the dot and not by its row, so that painting or erasing others never moves it. */
export function trainingSample(dot: Dot, label: number, spread: number, seed: number): Place {
  return drawFrom(dot, spread, randomStream(seed, 'scene', 0, label, dot));
}

function toSamples(byClass: Place[][]): LabelledSamples {
  const labels = Uint16Array.from(byClass.flatMap((places, label) => places.map(() => label)));
  const values = Float32Array.from(byClass.flat().flatMap(({ x, y }) => [x, y]));
  return { count: labels.length, width: 2, values, labels };
}

/** An unfinished drawing is data too, so that the page can show it: it has two classes, if empty ones. */
export function drawingDataset(
  { points, spread }: { points: string; spread: number },
  seed: number,
): Dataset {
  const drawing = [...readDrawing(points)];
  while (drawing.length < 2) drawing.push([]);
  const testSamples = (dots: readonly Dot[], label: number) => {
    const random = randomStream(seed, 'scene', 1, label);
    const length = dots.length > 0 ? DRAWING_TEST_SAMPLES : 0;
    return Array.from({ length }, () => drawFrom(dots[Math.floor(random() * dots.length)], spread, random));
  };
  const isUnfinished = drawing.filter((dots) => dots.length > 0).length < 2;
  return {
    title: DRAWING_TITLE,
    classes: letterNames(drawing.length),
    dataCounts: drawing.map((dots) => dots.length),
    train: toSamples(
      drawing.map((dots, label) => dots.map((dot) => trainingSample(dot, label, spread, seed))),
    ),
    test: toSamples(drawing.map(testSamples)),
    window: { left: -DRAWING_HALF, right: DRAWING_HALF, bottom: -DRAWING_HALF, top: DRAWING_HALF },
    notices: isUnfinished
      ? ['The drawing has fewer than two classes, so there is nothing to tell apart.']
      : [],
  };
}
