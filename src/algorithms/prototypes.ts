/** Fixed classifier heads: one prototype vector for each class. */
import { dot, indices, norm } from '../math/arrays';
import { type Random, shuffle } from '../math/random';

export type Prototypes = Float64Array[];

/** An equiangular tight frame: unit vectors whose inner products are all −1 / (C − 1). Needs width ≥ C. */
export function equiangularPrototypes(width: number, classes: number, random: Random): Prototypes {
  const basis: Prototypes = [];
  while (basis.length < classes) {
    const vector = new Float64Array(width).map(random);
    for (const earlier of basis) {
      const overlap = dot(vector, earlier);
      for (let i = 0; i < width; i++) vector[i] -= overlap * earlier[i];
    }
    const length = norm(vector);
    basis.push(vector.map((value) => value / length));
  }
  const centre = new Float64Array(width).map(
    (_, i) => basis.reduce((s, vector) => s + vector[i], 0) / classes,
  );
  const scale = Math.sqrt(classes / (classes - 1));
  return basis.map((vector) => vector.map((value, i) => scale * (value - centre[i])));
}

/** The [feature, class] layout that engines read. */
export function prototypeMatrix(prototypes: Prototypes): Float32Array {
  const classes = prototypes.length;
  return new Float32Array(prototypes[0].length * classes).map(
    (_, at) => prototypes[at % classes][Math.floor(at / classes)],
  );
}

/** For each class, the entries left after zeroing a share of all of them; at least one always is. */
function keptEntries(width: number, classes: number, sparsity: number, random: Random): number[][] {
  const kept = indices(classes).map(() => new Set(indices(width)));
  let toZero = Math.floor(sparsity * width * classes);
  for (const cell of shuffle(indices(width * classes), random)) {
    const entries = kept[cell % classes];
    if (toZero > 0 && entries.size > 1 && entries.delete(Math.floor(cell / classes))) toZero--;
  }
  return kept.map((entries) => [...entries]);
}

/** The gradient of Σ (‖m‖ − length)² − mean angle to the nearest other vector. */
function spreadGradient(
  prototypes: Prototypes,
  kept: number[][],
  length: number,
  gradient: Prototypes,
): void {
  const classes = prototypes.length;
  const lengths = prototypes.map((vector) => Math.max(norm(vector), 1e-12));
  const nearest = new Int32Array(classes);
  const cosines = new Float64Array(classes).fill(-Infinity);
  const meet = (a: number, b: number, cosine: number) => {
    if (cosine <= cosines[a]) return;
    cosines[a] = cosine;
    nearest[a] = b;
  };
  for (let a = 0; a < classes; a++) {
    const [vector, entries] = [prototypes[a], kept[a]];
    for (const i of entries) gradient[a][i] = (2 * (lengths[a] - length) * vector[i]) / lengths[a];
    for (let b = 0; b < a; b++) {
      const other = prototypes[b];
      let product = 0;
      for (let at = 0; at < entries.length; at++) product += vector[entries[at]] * other[entries[at]];
      meet(a, b, product / (lengths[a] * lengths[b]));
      meet(b, a, product / (lengths[a] * lengths[b]));
    }
  }
  cosines.forEach((cosine, c) => {
    if (Math.abs(cosine) > 0.99999) return;
    const slope = 1 / (classes * Math.sqrt(1 - cosine ** 2));
    const push = (a: number, b: number) => {
      for (const i of kept[a]) {
        gradient[a][i] +=
          (slope * (prototypes[b][i] / lengths[b] - (cosine * prototypes[a][i]) / lengths[a])) / lengths[a];
      }
    };
    push(c, nearest[c]);
    push(nearest[c], c);
  });
}

const ADAM = { steps: 10_000, rate: 1e-4, firstDecay: 0.9, secondDecay: 0.999, epsilon: 1e-8 };

/** FedLoGe's SSE-C: equiangular prototypes with entries zeroed, then spread out again by Adam. */
export function sparsePrototypes(
  width: number,
  classes: number,
  sparsity: number,
  length: number,
  random: Random,
) {
  const dense = equiangularPrototypes(width, classes, random);
  const kept = keptEntries(width, classes, sparsity, random);
  const [prototypes, gradient, first, second] = indices(4).map(() =>
    dense.map(() => new Float64Array(width)),
  );
  kept.forEach((entries, c) => {
    for (const i of entries) prototypes[c][i] = dense[c][i];
  });
  for (let step = 1; step <= ADAM.steps; step++) {
    spreadGradient(prototypes, kept, length, gradient);
    const rate = ADAM.rate / (1 - ADAM.firstDecay ** step);
    const secondBias = 1 - ADAM.secondDecay ** step;
    kept.forEach((entries, c) => {
      for (const i of entries) {
        first[c][i] += (1 - ADAM.firstDecay) * (gradient[c][i] - first[c][i]);
        second[c][i] += (1 - ADAM.secondDecay) * (gradient[c][i] ** 2 - second[c][i]);
        prototypes[c][i] -= (rate * first[c][i]) / (Math.sqrt(second[c][i] / secondBias) + ADAM.epsilon);
      }
    });
  }
  return prototypes;
}
