/** Two classes on a line: the majority ℓ and the minority j are unit Gaussians, `gap` apart, with ℓ on the left. */

/** A number for each class. */
export interface Pair {
  majority: number;
  minority: number;
}

const normalDensity = (x: number) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

/** Φ, by its series ½ + φ(x) · (x + x³/3 + x⁵/15 + …). Beyond ±8 it is 0 or 1 to rounding. */
export function normalShareBelow(x: number): number {
  if (Math.abs(x) > 8) return x > 0 ? 1 : 0;
  let total = 0;
  for (let term = x, odd = 3; total + term !== total; term *= (x * x) / odd, odd += 2) total += term;
  return 0.5 + normalDensity(x) * total;
}

/** π · P(x) for both classes, where the minority has the given prior. */
export function jointDensities(gap: number, prior: number, x: number): Pair {
  return {
    majority: (1 - prior) * normalDensity(x + gap / 2),
    minority: prior * normalDensity(x - gap / 2),
  };
}

/** η_j */
export function minorityPosterior({ majority, minority }: Pair): number {
  return minority / (majority + minority);
}

/** In percent, when all that lies right of the boundary is called j. */
export function accuraciesAt(gap: number, boundary: number): Pair {
  return {
    majority: 100 * normalShareBelow(boundary + gap / 2),
    minority: 100 * normalShareBelow(gap / 2 - boundary),
  };
}
