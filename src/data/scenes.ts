/** Generated 2-D data. Every class is an even mixture of round Gaussians, so its density is known. */
import { randomNormal } from 'd3-random';
import { indices } from '../math/arrays';
import { randomStream } from '../math/random';
import type { Dataset, LabelledSamples } from './dataset';

export const SCENE_NAMES = ['blobs', 'moons', 'rings', 'spirals', 'long-tail'] as const;
export type SceneName = (typeof SCENE_NAMES)[number];

export interface SceneSettings {
  source: SceneName;
  /** Training samples a class, before any imbalance. */
  size: number;
  /** The deviation of each Gaussian. */
  spread: number;
  /** For the long tail only; the other scenes fix their own. */
  classes: number;
}

type Point = readonly [x: number, y: number];

const TEST_SAMPLES_A_CLASS = 1000;
const CENTRES_A_CURVE = 96;
const TURN = 2 * Math.PI;

const polar = (radius: number, angle: number): Point => [radius * Math.cos(angle), radius * Math.sin(angle)];
const curve = (at: (along: number) => Point) =>
  indices(CENTRES_A_CURVE).map((step) => at((step + 0.5) / CENTRES_A_CURVE));

const SCENES: Record<SceneName, { title: string; centres(classes: number): Point[][] }> = {
  blobs: { title: 'Four blobs', centres: () => indices(4).map((c) => [polar(1, (c * TURN) / 4)]) },
  moons: {
    title: 'Two moons',
    centres: () =>
      [1, -1].map((side) =>
        curve((along) => {
          const [x, y] = polar(1, along * Math.PI);
          return [side * (x - 0.5), side * (y - 0.25)];
        }),
      ),
  },
  rings: {
    title: 'Three rings',
    centres: () => [0.3, 1, 1.7].map((radius) => curve((along) => polar(radius, along * TURN))),
  },
  spirals: {
    title: 'Three spirals',
    centres: () =>
      indices(3).map((arm) => curve((along) => polar(0.3 + 1.6 * along, TURN * (arm / 3 + along * 0.55)))),
  },
  'long-tail': {
    title: 'Long tail',
    // Common and rare classes take turns round the circle, so that each rare one has common neighbours.
    centres: (classes) => {
      const common = Math.ceil(classes / 2);
      const slot = (c: number) => (c < common ? 2 * c : 2 * (c - common) + 1);
      return indices(classes).map((c) => [polar(1.5, (slot(c) * TURN) / classes)]);
    },
  },
};

export function isScene(source: string): source is SceneName {
  return Object.hasOwn(SCENES, source);
}

export function sceneTitle(name: SceneName): string {
  return SCENES[name].title;
}

export function sceneClassCount({ source, classes }: Pick<SceneSettings, 'source' | 'classes'>): number {
  return SCENES[source].centres(classes).length;
}

/** A, B, C… for classes that have no names of their own. */
export function letterNames(count: number): string[] {
  return indices(count).map((c) => String.fromCharCode(65 + c));
}

export function generateScene({ source, size, spread, classes }: SceneSettings, seed: number): Dataset {
  const centres = SCENES[source].centres(classes);
  const draw = (each: number, part: number): LabelledSamples => {
    const count = each * centres.length;
    const values = new Float32Array(2 * count);
    centres.forEach((mixture, label) => {
      const random = randomStream(seed, 'scene', part, label);
      const noise = randomNormal.source(random)(0, spread);
      for (let row = label * each; row < (label + 1) * each; row++) {
        const [x, y] = mixture[Math.floor(random() * mixture.length)];
        values[2 * row] = x + noise();
        values[2 * row + 1] = y + noise();
      }
    });
    return { count, width: 2, values, labels: new Uint16Array(count).map((_, row) => row / each) };
  };
  return {
    title: sceneTitle(source),
    classes: letterNames(centres.length),
    dataCounts: centres.map(() => size),
    train: draw(size, 0),
    test: draw(TEST_SAMPLES_A_CLASS, 1),
    notices: [],
  };
}

/** Each class's log-density at the given points, up to a shared constant, as [point, class]. */
export function sceneLogDensities({ source, spread, classes }: SceneSettings, points: Float32Array) {
  const centres = SCENES[source].centres(classes);
  const densities = new Float32Array((points.length / 2) * centres.length);
  const exponents = new Float64Array(centres[0].length);
  for (let at = 0; at < densities.length; at++) {
    const point = 2 * Math.floor(at / centres.length);
    const mixture = centres[at % centres.length];
    let largest = -Infinity;
    for (let i = 0; i < mixture.length; i++) {
      const squared = (points[point] - mixture[i][0]) ** 2 + (points[point + 1] - mixture[i][1]) ** 2;
      exponents[i] = -squared / (2 * spread ** 2);
      largest = Math.max(largest, exponents[i]);
    }
    let total = 0;
    for (const exponent of exponents) total += Math.exp(exponent - largest);
    densities[at] = largest + Math.log(total);
  }
  return densities;
}
